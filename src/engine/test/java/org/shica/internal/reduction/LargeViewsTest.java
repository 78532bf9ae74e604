package org.shica.internal.reduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Reduction;
import org.shica.Resources;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.BufferView;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.plan.PcaPlan;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;

/** The quick ways of reducing, against exact arithmetic. */
class LargeViewsTest {
    private static final int SAMPLES = 600;
    private static final int WANTED = 6;
    private static final Resources CRAMPED = Resources.defaults().threads(3).maxMemory(16 << 20);

    private final Workers roomy = new Workers(Resources.defaults().threads(2));

    /** A view that claims to hold memory while open, as a compressed file does. */
    private record Heavy(ViewSource view) implements ViewSource {
        @Override
        public ViewInfo info() {
            return view.info();
        }

        @Override
        public ViewReader open() {
            return view.open();
        }

        @Override
        public long bytesWhileOpen() {
            return 1 << 30;
        }
    }

    /** The variance of sample t falls as (t + 1) to the power −decay. A decay of 0 has no gap at all. */
    private static Matrix wide(int channels, double decay, double unit) {
        Matrix view = gaussian(channels, SAMPLES, 1);
        double[] deviations = new double[SAMPLES];
        Arrays.setAll(deviations, t -> unit * Math.pow(t + 1, -decay / 2));
        return centred(view.scaledColumns(deviations));
    }

    private static Matrix gaussian(int rows, int columns, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return Matrix.of(rows, columns, (r, c) -> random.nextGaussian());
    }

    private static Matrix centred(Matrix view) {
        int n = view.columns();
        for (int c = 0; c < view.rows(); c++) {
            Vectors.shift(view.data(), c * n, (c + 1) * n, -Vectors.sum(view.row(c)) / n);
        }
        return view;
    }

    private static BufferView source(Matrix view) {
        return BufferView.of("view", DoubleBuffer.wrap(view.data()), view.columns());
    }

    private static Optional<Spectrum> quick(Matrix view, SampleSpectrum.Keep keep, Workers workers) {
        BufferView source = source(view);
        PcaPlan plan = new PcaPlan(
                keep == SampleSpectrum.Keep.AXES ? PcaPlan.Route.ITERATIVE : PcaPlan.Route.SAMPLES,
                WANTED,
                true,
                false);
        return SamplePca.of(new WideView(source.info(), source, Settings.DEFAULTS, workers), plan, keep, workers);
    }

    @Property(seed = "1", tries = 40)
    void everyRouteFindsTheAxesOfTheDefinition(
            @ForAll PcaPlan.Route route,
            @ForAll boolean single,
            @ForAll @IntRange(min = 40, max = 150) int channels,
            @ForAll @IntRange(min = 40, max = 150) int samples) {
        double[] deviations =
                IntStream.range(0, channels).mapToDouble(c -> 1.0 / (1 + c)).toArray();
        Matrix view = centred(gaussian(channels, samples, channels).scaledRows(deviations));
        Arrays.fill(view.data(), 3 * samples, 4 * samples, 0);
        Matrix flawed = view.copy();
        Arrays.fill(flawed.data(), 3 * samples, 4 * samples, Double.NaN);
        PcaPlan plan = new PcaPlan(route, 2, single || route == PcaPlan.Route.ITERATIVE, false);

        ViewReduction found = new Pca(plan, Settings.DEFAULTS, SampleSpectrum.Keep.AXES)
                .run(source(flawed), roomy)
                .leading(2);

        Matrix exact = Eigen.leading(view.timesTransposed(view), 2).vectors();
        double tolerance = plan.single() ? 1e-3 : 1e-10;
        assertThat(gap(found.axes().transposedTimes(found.axes()), exact.transposedTimes(exact)))
                .isLessThan(tolerance);
        Matrix whitened = found.projection().times(view);
        assertThat(gap(whitened.timesTransposed(whitened).scaled(1.0 / samples), Matrix.identity(2)))
                .isLessThan(tolerance);
        assertThat(found.axes().column(3)).containsOnly(new double[] {0}, within(0.0));
    }

    private static List<ViewReduction> srm(List<ViewSource> sources, Workers workers) {
        Executors views = new LocalExecutors(sources, workers);
        Settings settings = Settings.DEFAULTS.with(Settings.COMPONENTS, WANTED).with(Settings.REDUCE, Reduction.SRM);
        return new SrmReducer()
                .reduce(views, Plan.of(views.infos(), settings, views.placement(), false), workers)
                .views();
    }

    private static double gap(Matrix a, Matrix b) {
        return Vectors.maxAbs(a.plus(-1, b).data());
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "0.1, 1", "0.5, 1e-12", "1, 1e9", "3, 1"})
    void theAxesHoldAllButAThousandthOfTheExactVariance(double decay, double unit) {
        Matrix view = wide(1500, decay, unit);
        ViewReduction reduction =
                quick(view, SampleSpectrum.Keep.AXES, roomy).orElseThrow().leading(WANTED);
        double[] coordinates = reduction.axes().times(view).data();
        double exact =
                Vectors.sum(Eigen.leading(view.transposedTimes(view), WANTED).values());
        assertThat(Vectors.dot(coordinates, coordinates) / exact).isBetween(0.999, 1.00001);

        Matrix identity = Matrix.identity(WANTED);
        Matrix whitened = reduction.projection().times(view);
        assertThat(gap(reduction.axes().timesTransposed(reduction.axes()), identity))
                .isLessThan(1e-5);
        assertThat(gap(whitened.timesTransposed(whitened).scaled(1.0 / SAMPLES), identity))
                .isLessThan(1e-5);
        assertThat(gap(whitened, reduction.scores())).isLessThan(1e-3);
    }

    @Test
    void whatSinglePrecisionCannotResolveIsLeftToDouble() {
        Matrix lowRank = gaussian(1500, WANTED - 1, 2).times(gaussian(WANTED - 1, SAMPLES, 3));
        for (Matrix view : List.of(
                lowRank, wide(1500, 12, 1), wide(1500, 1, 1e-30), wide(1500, 1, 1e40), new Matrix(1500, SAMPLES))) {
            assertThat(quick(view, SampleSpectrum.Keep.AXES, roomy)).isEmpty();
            assertThat(quick(view, SampleSpectrum.Keep.GRAM, roomy)).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void aWideViewGivesTheSameBitsOnAnyThreadsAndInAnyMemory(double decay) {
        Matrix view = wide(7100, decay, 1);
        long before = NativeArray.liveBytes();
        assertThat(gap(
                        quick(view, SampleSpectrum.Keep.AXES, roomy)
                                .orElseThrow()
                                .leading(WANTED)
                                .axes(),
                        quick(view, SampleSpectrum.Keep.AXES, new Workers(CRAMPED))
                                .orElseThrow()
                                .leading(WANTED)
                                .axes()))
                .isZero();
        assertThat(NativeArray.liveBytes()).isEqualTo(before);
    }

    /** The first shape is summed to a covariance, and the second is swept in single precision. */
    @ParameterizedTest
    @CsvSource({"4, 12, 45000", "8, 150, 7200"})
    void srmOfLongViewsEndsAtAFixedPointWithTheSameBitsInAnyMemory(int count, int channels, int samples) {
        Matrix shared = gaussian(WANTED, samples, 9);
        List<Matrix> views = new ArrayList<>();
        List<ViewSource> sources = new ArrayList<>();

        for (int i = 0; i < count; i++) {
            Matrix basis = Eigen.orthonormalRows(gaussian(WANTED, channels, 10 + i));
            Matrix view = centred(basis.transposedTimes(shared).plus(0.7, gaussian(channels, samples, 30 + i)));

            views.add(view);
            sources.add(source(view));
        }
        List<ViewReduction> fitted = srm(sources, roomy);

        // The views are alike in noise, so the response is close to their sum, and each basis is the polar factor on
        // it.
        Matrix response = new Matrix(WANTED, samples);
        for (int i = 0; i < count; i++) {
            response = response.plus(1, fitted.get(i).axes().times(views.get(i)));
        }
        for (int i = 0; i < count; i++) {
            assertThat(gap(fitted.get(i).axes(), Eigen.orthonormalRows(response.timesTransposed(views.get(i)))))
                    .isLessThan(2e-3);
        }
        Matrix overlap = Eigen.orthonormalRows(response).timesTransposed(Eigen.orthonormalRows(shared));
        assertThat(Vectors.dot(overlap.data(), overlap.data()) / WANTED).isGreaterThan(0.97 * count / (count + 0.49));

        for (List<ViewSource> given :
                List.of(sources, sources.stream().<ViewSource>map(Heavy::new).toList())) {
            List<ViewReduction> cramped = srm(given, new Workers(CRAMPED));
            assertThat(gap(cramped.get(1).axes(), fitted.get(1).axes())).isZero();
        }
    }
}
