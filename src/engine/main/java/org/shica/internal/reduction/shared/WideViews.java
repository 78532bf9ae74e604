package org.shica.internal.reduction.shared;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * The shared reduction of views with too many channels for their covariances, such as whole brains. A few steps of the
 * power method find the {@link WideAxes}, all but the last on the {@link Sketches} if there are any. A view's rows on the
 * common axes are tied, and those on its own are not. Once the filters of those rows are known, one more read gives the
 * filters and maps on the channels.
 */
final class WideViews {
    private static final int MAX_DIRECT_CHANNELS = 640;

    /** A long recording repays its covariances up to this many channels. */
    private static final int MAX_DIRECT_CHANNELS_IF_LONG = 2048;

    private static final int COMMON_AXES = 192;
    private static final int OWN_AXES = 48;

    /** The steps before the last carry this many more axes, so that the weakest that are kept settle too. */
    private static final int SPARE_COMMON_AXES = 32;

    private static final int SPARE_OWN_AXES = 16;

    /** The steps before the last one, on the sketches or else on the views. */
    private static final int SKETCH_STEPS = 3;

    private static final int VIEW_STEPS = 2;

    /** The noise of the maps is judged from alternate stretches of time, this many in all. */
    private static final int STRETCHES = 8;

    private static final String FINDING = "Finding the axes";
    private static final String MAPPING = "Taking the maps";

    private final List<SharedView> views;
    private final ChannelLayout layout;
    private final SharedRequest request;
    private final Workers workers;
    private final int samples;
    private final int common;

    private WideViews(List<SharedView> views, ChannelLayout layout, SharedRequest request, Workers workers) {
        this.layout = layout;
        this.request = request;
        this.workers = workers;
        this.views = views;
        samples = Math.toIntExact(views.get(0).samples());
        common = Math.min(Math.min(layout.slots(), samples - 1), Math.max(COMMON_AXES, 4 * request.components()));
    }

    static boolean suits(ChannelLayout layout, long samples) {
        int channels = layout.maxChannels();
        return channels > (samples >= 8L * channels ? MAX_DIRECT_CHANNELS_IF_LONG : MAX_DIRECT_CHANNELS);
    }

    static SharedFilters reduce(
            List<SharedView> views,
            ChannelLayout layout,
            Sweep.@Nullable Views sketches,
            SharedRequest request,
            Workers workers) {
        WideViews wide = new WideViews(views, layout, request, workers);
        Sweep.Views whole = SharedView.remote(views)
                .<Sweep.Views>map(remote -> new RemoteSweep.Study(
                        remote,
                        i -> {
                            SharedView.Preparation own = views.get(i).preparation();
                            return (source, owner, team) -> own.of(source);
                        },
                        layout))
                .orElseGet(() -> new ChannelBlocks(views, layout));
        List<Matrix> courses =
                sketches == null ? wide.courses(whole, VIEW_STEPS) : wide.courses(sketches, SKETCH_STEPS);
        try (Sweep sweep = whole.sweep(courses, wide.common, request.singlePrecision(), workers)) {
            WideAxes axes = WideAxes.of(courses, sweep.images("Projecting the recordings"), wide.common, wide.common);
            return wide.reduce(sweep, axes);
        }
    }

    /** Returns each view's time courses after some steps of the power method. */
    private List<Matrix> courses(Sweep.Views on, int steps) {
        SplittableRandom random = new SplittableRandom(request.seed());
        int m = layout.views();
        int wanted = Math.max(OWN_AXES, 2 * request.components()) + Math.max(0, COMMON_AXES - common);
        int tied = Math.min(layout.slots(), common + SPARE_COMMON_AXES);
        int spare = wanted + SPARE_OWN_AXES;
        List<Matrix> courses = IntStream.range(0, m)
                .mapToObj(i -> WideAxes.firstCourses(tied, ownAxes(i, spare), samples, m, random))
                .toList();
        for (int step = 1; step <= steps; step++) {
            workers.report(FINDING, step - 1, steps);
            try (Sweep sweep = on.sweep(courses, tied, request.singlePrecision(), workers)) {
                WideAxes axes = WideAxes.of(courses, sweep.images(""), tied, common);
                boolean last = step == steps;
                courses = IntStream.range(0, m)
                        .mapToObj(i ->
                                axes.nextCourses(i, last ? common : tied, ownAxes(i, last ? wanted : spare), random))
                        .toList();
            }
        }
        workers.report(FINDING, steps, steps);
        return courses;
    }

    private int ownAxes(int view, int wanted) {
        return Math.min(wanted, Math.min(samples - 1, layout.channels(view)));
    }

    private SharedFilters reduce(Sweep sweep, WideAxes axes) {
        int m = layout.views();
        List<SharedView> narrow = new ArrayList<>();
        List<int[]> labels = new ArrayList<>();
        for (int i = 0, next = 0; i < m; i++) {
            WideAxes.Projected view = axes.views().get(i);
            Matrix rows = Matrix.stacked(WideAxes.top(view.common(), common), view.own());
            int before = next;
            labels.add(IntStream.range(0, rows.rows())
                    .map(a -> a < common ? a : before + a)
                    .toArray());
            next += view.own().rows();
            narrow.add(SharedView.of(rows, views.get(i).centring().missing()));
        }
        SharedFilters onAxes = SharedFilters.direct(narrow, new ChannelLayout(labels), true, request, workers);

        Matrix[] filters = new Matrix[m];
        Matrix[] patterns = new Matrix[m];
        MapNoise noise = new MapNoise(layout, request.components());
        Matrix total =
                onAxes.outputs().stream().reduce((sum, own) -> sum.plus(1, own)).orElseThrow();
        IntFunction<Sweep.Weights> weights = i -> {
            Matrix own = onAxes.outputs().get(i);
            Matrix regressor = request.mapsFromOthers()
                    ? Eigen.pseudoInverse(onAxes.fit().others()[i])
                            .times(total.plus(-1, own))
                            .scaled(1 / (views.get(i).share(0, samples) * samples * (m - 1)))
                    : Eigen.pseudoInverse(onAxes.fit().own()[i]).times(own).scaled(1.0 / samples);
            return weights(
                    axes.views().get(i),
                    axes,
                    onAxes.filters()[i].scaledColumns(narrow.get(i).scale()),
                    regressor);
        };
        sweep.onChannels(MAPPING, weights, (found, i) -> {
            filters[i] = found[0];
            patterns[i] = found[1];
            noise.add(i, found[2]);
        });
        if (request.mapsFromOthers()) {
            noise.limit(onAxes.fit().chosen().gains(), patterns).shrink(layout, patterns);
        }
        return new SharedFilters(filters, patterns, onAxes.outputs(), onAxes.fit());
    }

    /** Returns what gives a view's filters, its regression, and the regression with alternate stretches negated. */
    private Sweep.Weights weights(WideAxes.Projected view, WideAxes axes, Matrix filters, Matrix regressor) {
        int p = filters.rows();
        Matrix inTime = filters.block(0, common, p, filters.columns() - common).times(view.courses());
        Matrix alternating = Matrix.of(
                p, samples, (a, t) -> ((long) t * STRETCHES / samples % 2 == 0 ? 1 : -1) * regressor.get(a, t));
        Matrix onCommon = filters.block(0, 0, p, axes.whitening().rows())
                .plus(-1, inTime.timesTransposed(view.common()))
                .times(axes.whitening());
        return new Sweep.Weights(Matrix.stacked(inTime, Matrix.stacked(regressor, alternating)), onCommon);
    }
}
