package org.shica.internal.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.reduction.shared.ChannelLayout;

/**
 * A view with too many channels for its covariance, on fewer directions of unit length. Its sketch keeps any signal, and
 * can be tied. Its own leading principal axes follow, which lift what is strong clear of the sensors' noise.
 */
record Narrowed(Sketch sketch, ViewReduction own) implements Executors.Rows {
    /** Returns where the views' rows lie. */
    static ChannelLayout layout(List<Narrowed> views) {
        int next = 1
                + views.stream()
                        .flatMapToInt(view -> Arrays.stream(view.sketch.labels()))
                        .max()
                        .orElseThrow();
        List<int[]> all = new ArrayList<>();
        for (Narrowed view : views) {
            all.add(IntStream.concat(Arrays.stream(view.sketch.labels()), IntStream.range(next, next + view.axes()))
                    .toArray());
            next += view.axes();
        }
        return new ChannelLayout(all);
    }

    Executors.Band band() {
        return new Executors.Band(sketch.labels().length + axes(), this);
    }

    /** Carries filters of these rows over to the view's scaled channels. */
    Matrix onChannels(Matrix filters) {
        return filters.block(0, sketch.labels().length, filters.rows(), axes())
                .times(own.axes())
                .plus(1, sketch.onChannels(filters));
    }

    @Override
    public Samples of(ViewSource source, Owner owner, Workers workers) {
        ViewReader raw = owner.own(source.open());
        Samples sums = sketch.of(raw, workers);
        Matrix scores = own.scores();
        Samples whitened = scores != null ? Samples.of(scores) : own.pipeline().rows(raw, workers);
        Matrix dewhitening = own.dewhitening().scaled(own.scaling().level());
        return (first, count, into, stride) -> {
            sums.read(first, count, into, stride);
            Matrix rows = new Matrix(axes(), count);
            whitened.read(first, count, rows.data(), count);
            double[] coordinates = dewhitening.times(rows).data();
            for (int a = 0; a < rows.rows(); a++) {
                System.arraycopy(coordinates, a * count, into, (sketch.labels().length + a) * stride, count);
            }
        };
    }

    private int axes() {
        return own.axes().rows();
    }
}
