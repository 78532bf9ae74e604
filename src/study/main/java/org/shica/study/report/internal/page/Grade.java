package org.shica.study.report.internal.page;

import java.util.Locale;

/** How a finding should be taken, from the most welcome to the least. */
public enum Grade {
    GOOD,
    INFO,
    CAUTION,
    BAD;

    /** Returns the style class that colours it. */
    public String style() {
        return name().toLowerCase(Locale.ROOT);
    }
}
