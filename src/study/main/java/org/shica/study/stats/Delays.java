package org.shica.study.stats;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.SharedModel;
import org.shica.study.report.internal.page.Words;

/**
 * The delays that a fit estimated, positive if late. Do not change the arrays.
 *
 * @param range how far the fit looked, either way
 * @param subjects one for each view
 * @param components m × p, with the subject's own delay included
 * @param inSeconds false if there is no sampling rate, so that they are in samples
 */
public record Delays(double range, double[] subjects, double[][] components, boolean inSeconds) {
    /** Returns those of a model, if it was fitted with a range for them. */
    public static Optional<Delays> of(SharedModel model) {
        return Optional.ofNullable(model.settings().get("delays"))
                .filter(range -> Character.isDigit(range.charAt(0)))
                .map(range -> new Delays(
                        Double.parseDouble(range),
                        model.delays(),
                        model.componentDelays(),
                        model.diagnostics().timeline().hasRate()));
    }

    /** Returns the components whose delays differ from their subjects'. */
    public List<Integer> distinctComponents() {
        return IntStream.range(0, components[0].length)
                .filter(a -> IntStream.range(0, subjects.length).anyMatch(i -> components[i][a] != subjects[i]))
                .boxed()
                .toList();
    }

    /** Returns the unit in which delays are shown: "ms" for a range below a second, else "s" or "samples". */
    public String shownUnit() {
        return !inSeconds ? "samples" : range < 1 ? "ms" : "s";
    }

    /** Returns delays in the {@link #shownUnit}. */
    public double[] shown(double... delays) {
        return Arrays.stream(delays)
                .map(delay -> inSeconds && range < 1 ? 1000 * delay : delay)
                .toArray();
    }

    /** Returns a delay with its unit, as "12.5 ms". */
    public String text(double delay) {
        return Words.brief(shown(delay)[0]) + " " + shownUnit();
    }
}
