package org.shica.study.report.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The block that opens a report: a headline, then findings in plain words. */
public final class Verdict {
    private static final int OPEN_WARNINGS = 6;
    private static final Pattern FLAG = Pattern.compile("(?<= )--[a-z][a-z-]*");

    private final Html findings = Html.of("ul").styled("findings");

    /** Adds a finding: a few words in bold, and the reason. */
    public void add(Grade grade, String lead, String detail) {
        findings.add(Html.of("li", Html.of("strong", lead), " ")
                .add(withFlags(detail))
                .styled(grade.style()));
    }

    /** Returns the findings alone. */
    public Html findings() {
        return findings;
    }

    /** Returns the block. Warnings come last, folded away if there are many. */
    public Html toHtml(Grade grade, String headline, List<String> warnings) {
        Html block = Html.of("section", Html.of("h2", headline), findings)
                .styled("card verdict " + grade.style())
                .with("id", "verdict");
        Html list = Html.of("ul").styled("findings");
        for (String warning : warnings) {
            list.add(Html.of("li", withFlags(warning)).styled(Grade.CAUTION.style()));
        }
        if (warnings.size() <= OPEN_WARNINGS) {
            return block.add(list);
        }
        return block.add(Html.folded(Words.count(warnings.size(), "warning"), list));
    }

    /** Marks the command's flags, so that no line breaks within one. */
    private static Object[] withFlags(String text) {
        List<Object> parts = new ArrayList<>();
        int done = 0;
        for (MatchResult flag : FLAG.matcher(text).results().toList()) {
            parts.addAll(List.of(
                    text.substring(done, flag.start()),
                    Html.of("span", flag.group()).styled("flag")));
            done = flag.end();
        }
        parts.add(text.substring(done));
        return parts.toArray();
    }
}
