package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Folds;
import org.shica.internal.data.time.Sharpened;

/**
 * Fits a view that joins a study to that study's sources. Its filters are the group's, as far as those serve, plus a
 * ridge regression of what is left. The ridge, the loadings, the noise and the maps' gains come from held-out time.
 *
 * @param groupWeights for each component, the weight of the group's filter
 * @param filters p × k, on the view's principal axes
 * @param covariances for each component, of the held-out output with the source
 * @param variances of the held-out outputs
 * @param groupGain the weight of the group's maps
 * @param maps p × k, what the view's maps add to that on its principal axes
 */
public record NewViewFit(
        double[] groupWeights,
        Matrix filters,
        double[] covariances,
        double[] variances,
        double groupGain,
        Matrix maps) {
    /** In units of the axes' mean variance. The first leaves next to nothing but the group's filter. */
    private static final double[] RIDGES = {
        1e6, 1000, 300, 100, 30, 10, 3, 1, 0.3, 0.1, 0.02, 4e-3, 5e-4, 3e-5, 1e-7, 1e-10
    };

    /** What each component's score gains by luck, times the independent samples. On fMRI, less lets a short stretch do harm. */
    private static final double LUCK = 3;

    /** With no more independent samples than this, a correlation may be anything. */
    private static final double MIN_INDEPENDENT = 10;

    /** How far the correlations of one subject's components lie apart, as a deviation. */
    private static final double SPREAD = 0.1;

    /** The sums of products of the rows on the axes u, the sources s and the outputs g of the group's filters. */
    private record Sums(Matrix all, int k, int p, int samples) {
        Matrix uu() {
            return all.block(0, 0, k, k);
        }

        Matrix su() {
            return all.block(k, 0, p, k);
        }

        Matrix ss() {
            return all.block(k, k, p, p);
        }

        /**
         * Returns the filters for each ridge, p × (k + 2p), as operators on all three. The ridge grows with the sums, so
         * that a fold's filters have the scale of the final ones.
         */
        List<Matrix> filters(double[] weights) {
            double meanVariance = Vectors.sum(uu().diagonal()) / k;
            Eigen eigen = Eigen.of(uu());
            Matrix rest =
                    su().plus(-1, all.block(k + p, 0, p, k).scaledRows(weights)).timesTransposed(eigen.vectors());
            return Arrays.stream(RIDGES)
                    .mapToObj(ridge -> Matrix.sideBySide(
                            rest.scaledColumns(Vectors.map(
                                            eigen.values(), value -> 1 / (Math.max(0, value) + ridge * meanVariance)))
                                    .times(eigen.vectors()),
                            new Matrix(p, p),
                            Matrix.identity(p).scaledRows(weights)))
                    .toList();
        }

        /** Returns the weights of the group's filters. They are positive, so they cannot raise a correlation. */
        double[] groupWeights() {
            double[] outputs = all.block(k + p, k + p, p, p).diagonal();
            double[] weights = steadied(all.block(k, k + p, p, p).diagonal(), outputs, ss().diagonal(), samples);
            Arrays.setAll(weights, a -> outputs[a] > 0 ? weights[a] / outputs[a] : 0);
            return weights;
        }

        Sums plus(double factor, Sums other) {
            return new Sums(all.plus(factor, other.all), k, p, samples);
        }

        Matrix regression() {
            return Eigen.pseudoInverse(ss()).times(su());
        }
    }

    /**
     * Takes rows of the samples that the view has.
     *
     * @param axes k × n, the view on its principal axes
     * @param groupOutputs p × n, the view through the group's filters; zeros if there are none
     * @param groupMaps p × k, the group's maps on the view's axes, at any scale; zeros if there are none
     */
    public static NewViewFit of(Matrix axes, Matrix sources, Matrix groupOutputs, Matrix groupMaps) {
        int k = axes.rows();
        int p = sources.rows();
        int n = sources.columns();
        Matrix rows = new Matrix(k + 2 * p, n);
        rows.setBlock(0, 0, axes);
        rows.setBlock(k, 0, sources);
        rows.setBlock(k + p, 0, groupOutputs);
        Function<Span, Sums> sums = span -> {
            Matrix part = rows.block(0, (int) span.from(), rows.rows(), (int) span.samples())
                    .centredRows();
            return new Sums(part.timesTransposed(part).scaled(1.0 / n), k, p, n);
        };
        // One mean for all folds would make a slow signal in each the mirror of that in the rest, which a filter could
        // learn. So no filter is fitted to the differences between the folds' means, and they are held out as well.
        List<Sums> folds = new Folds(n).spans().stream().map(sums).toList();
        Sums within =
                folds.stream().reduce((left, right) -> left.plus(1, right)).orElseThrow();
        Sums whole = sums.apply(new Span(0, n));
        double[] weights = whole.groupWeights();
        double groupScale = Math.max(0, Vectors.dot(groupMaps.data(), whole.su().data()))
                / Math.max(
                        Double.MIN_NORMAL,
                        Vectors.dot(
                                groupMaps.data(), whole.ss().times(groupMaps).data()));
        Matrix group = groupMaps.scaled(groupScale);

        Matrix covariances = new Matrix(RIDGES.length, p);
        Matrix variances = new Matrix(RIDGES.length, p);
        MapGains.Sums mapSums = MapGains.Sums.ZERO;
        double[] ones = new double[k];
        Arrays.fill(ones, 1);
        for (int f = 0; f <= folds.size(); f++) {
            Sums fold = f < folds.size() ? folds.get(f) : whole.plus(-1, within);
            Sums training = f < folds.size() ? within.plus(-1, fold) : within;
            List<Matrix> filters = training.filters(weights);
            for (int r = 0; r < RIDGES.length; r++) {
                Matrix products = filters.get(r).times(fold.all);
                for (int a = 0; a < p; a++) {
                    covariances.add(r, a, products.get(a, k + a));
                    variances.add(
                            r, a, Vectors.dot(products.row(a), filters.get(r).row(a)));
                }
            }
            mapSums = mapSums.plus(MapGains.Sums.of(training.regression(), group, fold.ss(), fold.su(), ones));
        }

        double[] sourceVariances = whole.ss().diagonal();
        int best = ridge(
                covariances,
                variances,
                sourceVariances,
                n / Math.max(dependence(sources), dependence(axes.block(0, 0, Math.min(k, p), n))),
                Vectors.maxAbs(groupOutputs.data()) > 0);
        Matrix filters = within.filters(weights).get(best);
        MapGains gains = mapSums.best();
        return new NewViewFit(
                weights,
                filters.block(0, 0, p, k),
                steadied(covariances.row(best), variances.row(best), sourceVariances, n),
                variances.row(best),
                (gains.group() - gains.own()) * groupScale,
                whole.regression().scaled(gains.own()));
    }

    /** Returns the covariances of outputs with their sources, after each correlation is drawn toward the mean of all. */
    private static double[] steadied(double[] covariances, double[] variances, double[] sourceVariances, int samples) {
        double[] sizes = new double[covariances.length];
        Arrays.setAll(sizes, a -> Math.sqrt(variances[a] * sourceVariances[a]));
        double[] correlations = new double[sizes.length];
        Arrays.setAll(correlations, a -> sizes[a] > 0 ? covariances[a] / sizes[a] : 0);
        // A correlation is never taken for less than half its standard error, so that no filter is 0.
        double floor = 0.5 / Math.sqrt(samples);
        double mean = Vectors.sum(correlations) / sizes.length;
        Arrays.setAll(correlations, a -> {
            double error = Math.pow(1 - correlations[a] * correlations[a], 2) / samples;
            return sizes[a]
                    * Math.max(floor, correlations[a] + (mean - correlations[a]) * error / (error + SPREAD * SPREAD));
        });
        return correlations;
    }

    /** The best of many scores on a few samples is mostly luck, so the view's own filters must beat the group's by more than that. */
    private static int ridge(
            Matrix covariances, Matrix variances, double[] sourceVariances, double samples, boolean hasGroup) {
        IntToDoubleFunction score = r -> information(covariances.row(r), variances.row(r), sourceVariances);
        double most = IntStream.range(0, RIDGES.length).mapToDouble(score).max().orElseThrow();
        double luck = hasGroup ? LUCK * covariances.columns() / Math.max(0, samples - MIN_INDEPENDENT) : 0;
        return IntStream.range(0, RIDGES.length)
                .filter(r -> score.applyAsDouble(r) >= most - luck)
                .findFirst()
                .orElse(0);
    }

    /** Returns how many samples of a product of two such series are worth one. */
    private static double dependence(Matrix sources) {
        double square = Math.pow(Sharpened.of(List.of(sources)).memory(), 2);
        return (1 + square) / (1 - square);
    }

    private static double information(double[] covariances, double[] variances, double[] sourceVariances) {
        return IntStream.range(0, covariances.length)
                .mapToDouble(a -> -Math.log1p(-Math.min(
                        1 - 1e-12,
                        Math.pow(Math.max(0, covariances[a]), 2)
                                / Math.max(Double.MIN_NORMAL, variances[a] * sourceVariances[a]))))
                .sum();
    }
}
