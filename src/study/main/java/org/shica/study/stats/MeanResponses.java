package org.shica.study.stats;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.ViewInfo;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.Spans;

/** Each subject's mean over conditions, as views of one epoch. A fit to them has seen no difference between conditions. */
final class MeanResponses {
    private MeanResponses() {}

    /**
     * Does some work on the means, whose views last only that long.
     *
     * @param whole the views that were averaged
     * @param means for each of them channels × samples, with NaN in gaps
     * @param first the first of the epochs that were averaged
     */
    static <T> T with(Views whole, List<Matrix> means, Segment first, Function<Views, T> work) {
        Timeline epoch = new Timeline(
                whole.source(0).info().timeline().samplingRate(),
                List.of(new Segment(0, means.get(0).columns(), first.start(), first.condition())),
                List.of(),
                List.of());
        List<ViewInfo> infos = IntStream.range(0, means.size())
                .mapToObj(i -> whole.source(i).info().withTimeline(epoch.alsoMissing(Spans.of(gaps(means.get(i)), 0))))
                .toList();
        try (Views copies = Views.copyOf(means.stream().map(Matrix::toArrays).toArray(double[][][]::new))) {
            return work.apply(copies.describedBy(infos));
        }
    }

    private static BitSet gaps(Matrix mean) {
        BitSet gaps = new BitSet();
        IntStream.range(0, mean.columns())
                .filter(t -> Double.isNaN(mean.get(0, t)))
                .forEach(gaps::set);
        return gaps;
    }
}
