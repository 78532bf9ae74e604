package org.shica.study.report.internal.fit;

import java.util.List;
import org.shica.ComponentQuality;
import org.shica.Finding;
import org.shica.Option;
import org.shica.study.report.internal.page.Grade;
import org.shica.study.report.internal.page.Html;

/** The top of a component's card on any page: its name, whether it is shared, and every doubt about it. */
public final class ComponentHeader {
    private ComponentHeader() {}

    /** Returns the header, with some figures in small print. */
    public static Html of(ComponentSummary summary, int component, List<String> measures) {
        Html header = Html.of("header", Html.of("h3", "Component " + component));
        summary.quality(component).ifPresent(quality -> addBadges(header, quality, summary.isSpare(component)));
        if (!measures.isEmpty()) {
            header.add(Html.of("span", String.join(" · ", measures)).styled("note"));
        }
        summary.quality(component).stream()
                .flatMap(quality -> quality.doubts().stream())
                .forEach(doubt -> header.add(Html.of("p", Doubts.reason(doubt)).styled("reason")));
        return header;
    }

    /** Says whether it is shared, and then names each doubt, or that there is none. */
    private static void addBadges(Html header, ComponentQuality quality, boolean spare) {
        if (quality.shared()) {
            header.add(badge("shared", Grade.GOOD));
        }
        for (Finding.Code doubt : quality.doubts()) {
            boolean partners = doubt == Finding.Code.UNSEPARATED_PAIR
                    && !quality.blendsWith().isEmpty();
            Grade grade = doubt == Finding.Code.CHANCE_AGREEMENT ? Grade.BAD : Grade.CAUTION;
            header.add(badge(
                    Doubts.label(doubt) + (partners ? " with " + ComponentSummary.listed(quality.blendsWith()) : ""),
                    spare ? Grade.INFO : grade));
        }
        if (quality.verdict() == ComponentQuality.Verdict.SOUND) {
            header.add(badge(Option.format(quality.verdict()), Grade.GOOD));
        }
    }

    private static Html badge(String label, Grade grade) {
        return Html.of("span", label).styled("badge " + grade.style());
    }
}
