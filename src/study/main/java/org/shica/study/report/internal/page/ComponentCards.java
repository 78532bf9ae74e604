package org.shica.study.report.internal.page;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;

/**
 * Lays out what a page shows of each component: the shared ones first, and the rest folded away.
 *
 * @param quality of each component, or nothing if the model was saved without it
 * @param shown how many of the leading components are on the page
 */
public record ComponentCards(List<ComponentQuality> quality, int shown) {
    /** A page with more components than this would be slow to open, and nobody would read it. */
    public static final int MAX_SHOWN = 50;

    /** Returns a card for each component, in blocks of a style class. */
    public Html each(String style, IntFunction<Html> card) {
        return split(some -> Html.div(style, some.stream().map(card::apply).toArray()));
    }

    /** Returns one block for the components that are in view, and one that is folded away for the rest. */
    public Html split(Function<List<Integer>, Html> block) {
        Html both = inView().isEmpty() ? Html.of("div") : Html.of("div", block.apply(inView()));
        List<Integer> rest = rest();
        if (rest.isEmpty()) {
            return both;
        }
        String line = Words.count(rest.size(), "component") + (rest.size() == 1 ? " that was" : " that were")
                + " not found to be shared";
        return both.add(Html.folded(line, block.apply(rest)).styled("rest"));
    }

    /** Returns the components that are not folded away. */
    public List<Integer> inView() {
        return IntStream.range(0, shown).filter(a -> !isFolded(a)).boxed().toList();
    }

    /** Returns those that are. */
    public List<Integer> rest() {
        return IntStream.range(0, shown).filter(this::isFolded).boxed().toList();
    }

    /** One that could not be tested stays in view, unless others are known to be shared. */
    private boolean isFolded(int component) {
        return component < quality.size()
                && !quality.get(component).shared()
                && (quality.get(component).verdict() == ComponentQuality.Verdict.CHANCE
                        || quality.stream().anyMatch(ComponentQuality::shared));
    }
}
