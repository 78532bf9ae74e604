package org.shica.internal.reduction.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.Resources;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.data.Store;
import org.shica.internal.data.rows.LocalRows;
import org.shica.internal.plan.SharedPlan;

class SharedFiltersTest {
    private static final int SOURCES = 3;
    private static final Workers WORKERS = new Workers(Resources.defaults());

    @ParameterizedTest
    @CsvSource({"0, 0", "0, 0.3", "0.6, 0.1", "1, 0.05"})
    void bothSolversSolveTheProblemAsItIsDefined(double tie, double ridge) {
        // The second view lacks channel 2, and the third has one of its own.
        List<int[]> labels = List.of(
                new int[] {0, 1, 2, 3, 4, 5}, new int[] {0, 1, 3, 4, 5}, new int[] {0, 1, 2, 3, 4, 5, 6}, new int[] {
                    5, 4, 3, 2, 1, 0
                });
        List<Matrix> views = study(labels, 400, 1);
        Matrix stacked = Matrix.sideBySide(
                        views.stream().map(Matrix::transposed).toArray(Matrix[]::new))
                .transposed();
        Matrix product = definition(stacked.timesTransposed(stacked).scaled(1.0 / 400), labels, tie, ridge);

        SharedFilters dense = reduce(views, labels, request(tie, ridge, true, true, false), WORKERS);
        Matrix filters = Matrix.sideBySide(dense.filters());
        Matrix residual =
                filters.times(product).plus(-1, filters.scaledRows(dense.fit().eigenvalues()));
        assertThat(Vectors.maxAbs(residual.data())).isLessThan(1e-8);

        SharedFilters iterated = reduce(views, labels, request(tie, ridge, false, tie > 0.5, false), WORKERS);
        assertThat(iterated.fit().eigenvalues()).containsExactly(dense.fit().eigenvalues(), within(1e-4));
        assertThat(Matrix.sideBySide(iterated.filters()).data()).containsExactly(filters.data(), within(0.02));
        assertThat(List.of(dense.fit().solver(), iterated.fit().solver())).containsExactly("dsygvd", "partial");
    }

    @Test
    void theFusedPassInSinglePrecisionAgreesWithDoubleWhereverTheSamplesAreKept() {
        List<int[]> labels = Collections.nCopies(16, IntStream.range(0, 100).toArray());
        List<Matrix> views = study(labels, 2700, 2);
        SharedProblem.Request single = request(0.5, 0.1, false, false, true);
        long before = NativeArray.liveBytes();
        SharedFilters inMemory = reduce(views, labels, single, WORKERS);
        SharedFilters onDisk = reduce(
                views,
                labels,
                single,
                new Workers(Resources.defaults().threads(1).maxMemory(16 << 20)));
        SharedFilters exact = reduce(views, labels, request(0.5, 0.1, false, false, false), WORKERS);

        assertThat(onDisk.filters()[7].data()).isEqualTo(inMemory.filters()[7].data());
        assertThat(inMemory.filters()[7].data())
                .isNotEqualTo(exact.filters()[7].data())
                .containsExactly(exact.filters()[7].data(), within(1e-3));
        assertThat(NativeArray.liveBytes()).isLessThanOrEqualTo(before);
    }

    @Test
    void heldOutRowsDoNotAgreeWhereNothingIsShared() {
        List<int[]> labels = Collections.nCopies(6, IntStream.range(0, 40).toArray());
        Random random = new Random(3);
        List<Matrix> views = labels.stream()
                .map(unused -> prepared(Matrix.of(40, 200, (c, t) -> random.nextGaussian())))
                .toList();
        SharedFilters found = reduce(views, labels, request(0, 0.1, false, false, false), WORKERS);

        assertThat(agreement(found.outputs())).isGreaterThan(0.4);
        assertThat(found.fit().heldOut(i -> Matrix.identity(SOURCES)))
                .extracting(HeldOutRows::first)
                .containsExactly(0L, 50L, 100L, 150L);
        assertThat(found.fit().heldOut(i -> Matrix.identity(SOURCES)).stream()
                        .mapToDouble(fold -> agreement(List.of(fold.rows())))
                        .average()
                        .orElseThrow())
                .isCloseTo(0, within(0.06));
    }

    @Test
    void channelsAreMatchedByNameThenByPositionThenNotAtAll() {
        ViewInfo three = ViewInfo.of("a", 3, 10);
        List<int[]> kept = List.of(new int[] {0, 1, 2}, new int[] {0, 1});
        ChannelLayout named = ChannelLayout.of(
                List.of(
                        three.withChannelNames(List.of("Fz", "Cz", "Pz")),
                        ViewInfo.of("b", 2, 10).withChannelNames(List.of("Pz", "Fz"))),
                kept);
        assertThat(named.spread(1, Matrix.of(new double[] {7, 8})).data()).containsExactly(8, 7);
        assertThat(named.spread(0, Matrix.of(new double[] {7, 8})).data()).containsExactly(7, 0, 8);
        assertThat(ChannelLayout.of(List.of(three, three), kept).minTied()).isEqualTo(2);
        assertThat(ChannelLayout.of(List.of(three, ViewInfo.of("b", 2, 10)), kept)
                        .minTied())
                .isZero();
    }

    /** Returns B G, from the formulas. */
    private static Matrix definition(Matrix covariance, List<int[]> labels, double tie, double ridge) {
        int m = labels.size();
        int[] label = labels.stream().flatMapToInt(Arrays::stream).toArray();
        int[] view = IntStream.range(0, m)
                .flatMap(i -> Arrays.stream(labels.get(i)).map(c -> i))
                .toArray();
        int order = label.length;
        Matrix between = Matrix.of(order, order, (r, c) -> view[r] == view[c] ? 0 : covariance.get(r, c) / (m - 1));
        Matrix own = Matrix.of(order, order, (r, c) -> view[r] == view[c] ? (1 - ridge) * covariance.get(r, c) : 0)
                .plus(ridge, Matrix.identity(order));
        Matrix select = Matrix.of(6, order, (slot, c) -> label[c] == slot ? 1 : 0);
        Matrix tied = select.transposed()
                .congruent(select.congruent(own).scaled(1.0 / m).inverse())
                .scaled(1.0 / m);
        return between.times(own.inverse().scaled(1 - tie).plus(tie, tied));
    }

    private static double agreement(List<Matrix> rows) {
        Matrix sum = rows.stream().reduce((left, right) -> left.plus(1, right)).orElseThrow();
        double own = rows.stream()
                .mapToDouble(view -> Vectors.dot(view.data(), view.data()))
                .sum();
        return (Vectors.dot(sum.data(), sum.data()) / own - 1) / (rows.size() - 1);
    }

    private static SharedProblem.Request request(
            double tie, double ridge, boolean dense, boolean joint, boolean single) {
        return new SharedProblem.Request(
                SOURCES,
                false,
                Optional.of(tie),
                Optional.of(ridge),
                true,
                new SharedPlan(0, 0, dense, joint, false, single, 1, 256),
                0);
    }

    private static SharedFilters reduce(
            List<Matrix> views, List<int[]> labels, SharedProblem.Request request, Workers workers) {
        Matrix all = Matrix.stacked(views.toArray(Matrix[]::new));
        try (Owner owner = new Owner()) {
            Store store = owner.own(new Store(
                    all.rows(),
                    all.columns(),
                    request.plan().tile(),
                    all.rows(),
                    request.plan().single(),
                    workers.memory()));
            store.write(0, all.rows(), 0, all.columns(), all.data(), 0, all.columns());
            SharedSearch search = new SharedSearch(
                    new SharedProblem(
                            new LocalRows(store, all.rows(), all.columns(), ""),
                            new ChannelLayout(labels),
                            Presence.complete(views.size(), all.columns()),
                            request,
                            Optional.empty(),
                            workers,
                            owner),
                    workers);
            return search.solve(search.tune()).leading();
        }
    }

    private static List<Matrix> study(List<int[]> labels, int samples, long seed) {
        Random random = new Random(seed);
        Matrix sources = Matrix.of(SOURCES, samples, (a, t) -> random.nextGaussian() / (1 + a));
        Matrix maps = Matrix.of(100, SOURCES, (c, a) -> random.nextGaussian());
        return labels.stream()
                .map(own -> prepared(Matrix.of(
                                own.length, SOURCES, (c, a) -> maps.get(own[c], a) + 0.3 * random.nextGaussian())
                        .times(sources)
                        .plus(1, Matrix.of(own.length, samples, (c, t) -> random.nextGaussian()))))
                .toList();
    }

    /** Centres the rows, and scales them to a mean variance of 1. */
    private static Matrix prepared(Matrix rows) {
        double[] means = IntStream.range(0, rows.rows())
                .mapToDouble(c -> Vectors.sum(rows.row(c)) / rows.columns())
                .toArray();
        Matrix centred = Matrix.of(rows.rows(), rows.columns(), (c, t) -> rows.get(c, t) - means[c]);
        return centred.scaled(Math.sqrt(centred.data().length / Vectors.dot(centred.data(), centred.data())));
    }
}
