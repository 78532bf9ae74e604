package org.shica.study.report.internal.page;

import java.util.List;

/** The block that opens a report: a headline, then findings in plain words. */
public final class Verdict {
    private static final int OPEN_WARNINGS = 6;

    private final Html findings = Html.of("ul");

    /** Adds a finding: a few words in bold, and the reason. */
    public void add(Grade grade, String lead, String detail) {
        findings.add(Html.of("li", Html.of("strong", lead), " ", detail).styled(grade.style()));
    }

    /** Returns the block. Warnings come last, folded away if there are many. */
    public Html toHtml(Grade grade, String headline, List<String> warnings) {
        Html block = Html.of("section", Html.of("h2", headline), findings)
                .styled("card verdict " + grade.style())
                .with("id", "verdict");
        Html list = Html.of("ul");
        for (String warning : warnings) {
            list.add(Html.of("li", warning).styled(Grade.CAUTION.style()));
        }
        if (warnings.size() <= OPEN_WARNINGS) {
            return block.add(list);
        }
        return block.add(Html.folded(Words.count(warnings.size(), "warning"), list));
    }
}
