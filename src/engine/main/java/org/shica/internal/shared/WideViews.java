package org.shica.internal.shared;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.internal.blas.Blas;
import org.shica.internal.blas.Block;
import org.shica.internal.blas.NativeArray;
import org.shica.internal.linalg.Eigen;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.runtime.Memory;
import org.shica.internal.runtime.Workers;

/**
 * The shared reduction of views with too many channels for their covariances, such as whole brains. It reads each view
 * three times: for the {@link CommonAxes}; for the view's rows on them, which are tied, and on its own leading axes
 * outside them, which are not; and, once the filters of those rows are known, for the filters and maps on the channels.
 */
final class WideViews {
    /** A variance this far below the largest is lost in single precision. */
    static final double RESOLUTION = 1e-6;

    private static final int MAX_DIRECT_CHANNELS = 640;

    /** A long recording repays its covariances up to this many channels. */
    private static final int MAX_DIRECT_CHANNELS_IF_LONG = 2048;

    private static final int COMMON_AXES = 160;
    private static final int OWN_AXES = 48;
    private static final int POWER_STEPS = 2;

    /** The noise of the maps is judged from alternate stretches of time, this many in all. */
    private static final int STRETCHES = 8;

    private final List<SharedView> views;
    private final ChannelLayout layout;
    private final SharedRequest request;
    private final Workers workers;
    private final Arena arena;
    private final int samples;
    private final @Nullable NativeArray cache;
    private final @Nullable CommonAxes common;
    private final int commonCount;
    private final SplittableRandom random;

    /**
     * A view X on a few axes.
     *
     * @param rows Z = Qᵀ X on the common axes Q, and then the rows on its own
     * @param courses T, such that its own axes are (X − Q Z) Tᵀ
     */
    private record Projected(Matrix rows, Matrix courses) {}

    private WideViews(
            List<SharedView> views, ChannelLayout layout, SharedRequest request, Arena arena, Workers workers) {
        this.views = views;
        this.layout = layout;
        this.request = request;
        this.workers = workers;
        this.arena = arena;
        samples = Math.toIntExact(views.get(0).samples());
        random = new SplittableRandom(request.seed());
        commonCount = Math.min(Math.min(layout.slots(), samples - 1), Math.max(COMMON_AXES, 4 * request.components()));
        common = commonCount > 0 ? new CommonAxes(layout, commonCount, arena, workers) : null;
        long bytes = (long) layout.maxChannels() * samples * (arena.single() ? Float.BYTES : Double.BYTES);
        long held = views.stream()
                .mapToLong(view -> view.source().bytesWhileOpen())
                .max()
                .orElseThrow();
        cache = Memory.holds(bytes + held, workers.resources()) ? arena.array(layout.maxChannels(), samples) : null;
    }

    static boolean suits(ChannelLayout layout, long samples) {
        int channels = layout.maxChannels();
        return channels > (samples >= 8L * channels ? MAX_DIRECT_CHANNELS_IF_LONG : MAX_DIRECT_CHANNELS);
    }

    static SharedFilters reduce(List<SharedView> views, ChannelLayout layout, SharedRequest request, Workers workers) {
        try (Arena arena = new Arena(request.singlePrecision())) {
            return new WideViews(views, layout, request, arena, workers).reduce();
        }
    }

    private SharedFilters reduce() {
        if (common != null) {
            CommonAxes axes = common;
            eachView("Finding the common axes", (i, view) -> axes.add(i, view, random));
            axes.finish();
        }
        List<Projected> projected = new ArrayList<>();
        eachView("Projecting the recordings", (i, view) -> projected.add(project(i, view)));

        List<SharedView> narrow = new ArrayList<>();
        List<int[]> labels = new ArrayList<>();
        for (int i = 0, next = commonCount; i < views.size(); i++) {
            Matrix rows = projected.get(i).rows;
            int firstOwn = next - commonCount;
            labels.add(IntStream.range(0, rows.rows())
                    .map(a -> a < commonCount ? a : firstOwn + a)
                    .toArray());
            next += rows.rows() - commonCount;
            narrow.add(SharedView.of(rows, views.get(i).centring().missing()));
        }
        SharedFilters onAxes = SharedFilters.direct(narrow, new ChannelLayout(labels), true, request, workers);

        Matrix[] filters = new Matrix[views.size()];
        Matrix[] patterns = new Matrix[views.size()];
        MapNoise noise = new MapNoise(layout, request.components());
        Matrix total =
                onAxes.outputs().stream().reduce((sum, own) -> sum.plus(1, own)).orElseThrow();
        eachView("Taking the maps", (i, view) -> {
            Matrix own = onAxes.outputs().get(i);
            Matrix regressor = request.mapsFromOthers()
                    ? Eigen.pseudoInverse(onAxes.fit().others()[i])
                            .times(total.plus(-1, own))
                            .scaled(1 / (views.get(i).share(0, samples) * samples * (views.size() - 1)))
                    : Eigen.pseudoInverse(onAxes.fit().own()[i]).times(own).scaled(1.0 / samples);
            Matrix[] found = onChannels(
                    i,
                    view,
                    projected.get(i),
                    onAxes.filters()[i].scaledColumns(narrow.get(i).scale()),
                    regressor);
            filters[i] = found[0];
            patterns[i] = found[1];
            noise.add(i, found[2]);
        });
        if (request.mapsFromOthers()) {
            noise.limit(onAxes.fit().chosen().gains(), patterns).shrink(layout, patterns);
        }
        return new SharedFilters(filters, patterns, onAxes.outputs(), onAxes.fit());
    }

    private void eachView(String stage, BiConsumer<Integer, ProjectedView> task) {
        for (int i = 0; i < views.size(); i++) {
            workers.report(stage, i, views.size());
            try (ProjectedView view = new ProjectedView(views.get(i), arena.single(), cache, workers)) {
                task.accept(i, view);
            }
        }
        workers.report(stage, views.size(), views.size());
    }

    /** The own axes come from power steps on Xᵀ X − Zᵀ Z, so they never exist on the channels. */
    private Projected project(int index, ProjectedView view) {
        Matrix tied = common == null ? new Matrix(1, samples) : view.project(common.of(index));
        int wanted = Math.max(OWN_AXES, 2 * request.components()) + Math.max(0, COMMON_AXES - commonCount);
        int count = Math.min(wanted, Math.min(samples - 1, view.channels()));
        Matrix courses = Matrix.of(count, samples, (a, t) -> random.nextDouble(-1, 1));
        Matrix image = courses;
        for (int step = 0; step <= POWER_STEPS; step++) {
            courses = orthonormal(image);
            image = view.throughGram(courses)
                    .plus(-1, courses.timesTransposed(tied).times(tied));
        }
        Eigen own = Eigen.of(courses.timesTransposed(image));
        double floor = RESOLUTION
                * Math.max(
                        own.values()[0],
                        Vectors.maxAbs(tied.timesTransposed(tied).diagonal()));
        Matrix axes =
                own.vectors().scaledRows(Vectors.map(own.values(), value -> value > floor ? 1 / Math.sqrt(value) : 0));
        Matrix rows = new Matrix(commonCount + count, samples);
        rows.setBlock(0, 0, tied.block(0, 0, commonCount, samples));
        rows.setBlock(commonCount, 0, axes.times(image));
        return new Projected(rows, axes.times(courses));
    }

    /** Returns a view's filters, its regression, and the regression with alternate stretches negated, all p × channels. */
    private Matrix[] onChannels(int index, ProjectedView view, Projected projected, Matrix filters, Matrix regressor) {
        int p = filters.rows();
        Matrix inTime = filters.block(0, commonCount, p, filters.columns() - commonCount)
                .times(projected.courses);
        Matrix courses = new Matrix(3 * p, samples);
        courses.setBlock(0, 0, inTime);
        courses.setBlock(p, 0, regressor);
        courses.setBlock(
                2 * p,
                0,
                Matrix.of(
                        p,
                        samples,
                        (a, t) -> ((long) t * STRETCHES / samples % 2 == 0 ? 1 : -1) * regressor.get(a, t)));
        try (Arena scratch = arena.sibling()) {
            Block product = scratch.block(view.channels(), 3 * p);
            view.multiply(courses, product);
            if (common != null) {
                Matrix onCommon = filters.block(0, 0, p, commonCount)
                        .plus(-1, inTime.timesTransposed(projected.rows.block(0, 0, commonCount, samples)));
                Blas.gemm(1, common.of(index), scratch.copyOf(onCommon).transposed(), 1, product.columns(0, p));
            }
            return IntStream.range(0, 3)
                    .mapToObj(k -> Arena.read(product.columns(k * p, p)).transposed())
                    .toArray(Matrix[]::new);
        }
    }

    /** Returns orthonormal rows with the same span. One round alone would square their condition. */
    static Matrix orthonormal(Matrix rows) {
        return Eigen.orthonormalRows(Eigen.orthonormalRows(rows));
    }
}
