package org.shica.study.report.internal.page;

import java.util.Map;

/** Something for the page's scripts to draw. */
public interface Chart {
    /** Returns one of the specifications in types.d.ts, as maps, lists, strings and numbers. */
    Map<String, Object> spec();
}
