package org.shica.study.report.internal.page;

import java.util.List;
import java.util.function.IntFunction;
import org.shica.ComponentQuality;

/**
 * Lays out a card for each component: the shared ones first, and the rest folded away.
 *
 * @param quality of each component, or nothing if the model was saved without it
 * @param shown how many of the leading components get a card
 */
public record ComponentCards(List<ComponentQuality> quality, int shown) {
    /** Returns the cards, in blocks of a style class. */
    public Html of(String style, IntFunction<Html> card) {
        Html open = Html.div(style);
        Html rest = Html.div(style);
        int folded = 0;
        for (int a = 0; a < shown; a++) {
            (isFolded(a) ? rest : open).add(card.apply(a));
            folded += isFolded(a) ? 1 : 0;
        }
        if (folded == 0) {
            return open;
        }
        String line = Words.count(folded, "component") + (folded == 1 ? " that was" : " that were")
                + " not found to be shared";
        return Html.of("div", open, Html.folded(line, rest).styled("rest"));
    }

    /** One that could not be tested stays in view, unless others are known to be shared. */
    private boolean isFolded(int component) {
        return component < quality.size()
                && !quality.get(component).shared()
                && (quality.get(component).verdict() == ComponentQuality.Verdict.CHANCE
                        || quality.stream().anyMatch(ComponentQuality::shared));
    }
}
