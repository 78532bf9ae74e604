package org.shica.internal.selection;

import java.util.BitSet;
import java.util.List;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.clean.Centring;
import org.shica.internal.data.Projection;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.reduce.ViewReduction;
import org.shica.internal.runtime.Workers;

/** Scores how well each view is predicted from the others, on a stretch of time that a fold's fit has not seen. */
final class HeldOut {
    private final FoldFit fit;
    private final List<ViewSource> sources;
    private final List<ViewReduction> whole;
    private final long first;
    private final int count;
    private final Workers workers;

    /**
     * Takes a fold's fit and the stretch.
     *
     * @param sources the views that the fold was cut from
     * @param whole their reductions over all samples, which know the runs and the gaps
     */
    HeldOut(FoldFit fit, List<ViewSource> sources, List<ViewReduction> whole, long first, int count, Workers workers) {
        this.fit = fit;
        this.sources = sources;
        this.whole = whole;
        this.first = first;
        this.count = count;
        this.workers = workers;
    }

    /** Adds each view's R², a mean over its channels, to the total of each strength; returns how many views had one. */
    int addScores(double[] strengths, double[] totals) {
        Matrix evidence = new Matrix(fit.estimate().components(), count);
        Matrix precision = new Matrix(evidence.rows(), count);
        for (int i = 0; i < fit.views().size(); i++) {
            try (ViewReader reader = source(i).open()) {
                Vectors.addScaled(evidence.data(), 1, evidence(i, reader).data());
                Vectors.addScaled(precision.data(), 1, precision(i).data());
            }
        }
        int scored = 0;
        for (int i = 0; i < fit.views().size(); i++) {
            workers.checkCancelled();
            try (ViewReader reader = source(i).open()) {
                Matrix others = evidence.plus(-1, evidence(i, reader));
                Matrix theirPrecision = precision.plus(-1, precision(i));
                BitSet missing = missing(i);
                Matrix response = Matrix.of(
                        others.rows(),
                        count,
                        (a, t) -> missing.get(t) ? 0 : others.get(a, t) / (1 + theirPrecision.get(a, t)));
                scored += addScores(i, centring(i).apply(reader), response, strengths, totals) ? 1 : 0;
            }
        }
        return scored;
    }

    /** The error is quadratic in the weights of the two maps, so a few sums over the channels serve every strength. */
    private boolean addScores(int view, ViewReader centred, Matrix response, double[] strengths, double[] totals) {
        int channels = source(view).info().channels();
        Matrix cross = new Matrix(channels, response.rows());
        double[] squares = new double[channels];
        int height = Projection.wideBlock(channels, count);
        for (int from = 0; from < channels; from += height) {
            Matrix block = new Matrix(Math.min(height, channels - from), count);
            centred.read(from, block.rows(), first, count, block.data(), 0, count);
            cross.setBlock(from, 0, block.timesTransposed(response));
            for (int c = 0; c < block.rows(); c++) {
                squares[from + c] = Vectors.dot(block.data(), c * count, block.data(), c * count, count);
            }
        }
        double varying = Vectors.sum(Vectors.map(squares, Math::signum));
        if (varying == 0) {
            return false;
        }
        double[] weights = Vectors.map(squares, square -> square > 0 ? 1 / Math.sqrt(square * varying) : 0);
        Products products = new Products(cross.scaledRows(weights), response.timesTransposed(response));
        Matrix plain =
                fit.views().get(view).mixing(fit.estimate().mixing()[view]).scaledRows(weights);
        Matrix own = fit.maps().own(view).scaledRows(weights);
        Matrix group = fit.maps().group(view).scaledRows(weights);
        double[] linear = {products.withData(own), products.withData(group)};
        double[] quadratic = {products.between(own, own), products.between(own, group), products.between(group, group)};
        for (int k = 0; k < strengths.length; k++) {
            double u = ShrunkMaps.ownWeight(strengths[k]);
            double v = ShrunkMaps.groupWeight(strengths[k]);
            totals[k] += strengths[k] == 0
                    ? 2 * products.withData(plain) - products.between(plain, plain)
                    : 2 * (u * linear[0] + v * linear[1])
                            - (u * u * quadratic[0] + 2 * u * v * quadratic[1] + v * v * quadratic[2]);
        }
        return true;
    }

    /** Inner products of predictions, given by their maps, with the data and with one another. */
    private record Products(Matrix dataByResponse, Matrix responseByResponse) {
        double withData(Matrix maps) {
            return Vectors.dot(maps.data(), dataByResponse.data());
        }

        double between(Matrix maps, Matrix others) {
            return Vectors.dot(maps.times(responseByResponse).data(), others.data());
        }
    }

    /** Returns a view's unmixed samples over their noise variance, p × count. */
    private Matrix evidence(int view, ViewReader reader) {
        Matrix weighted = fit.estimate().unmixing()[view].scaledRows(precisions(view));
        Matrix evidence = new Matrix(weighted.rows(), count);
        Matrix operator = fit.views().get(view).unmixing(weighted);
        Projection.of(
                centring(view).apply(reader), operator, first, count, workers, (start, samples, values, stride) -> {
                    for (int a = 0; a < evidence.rows(); a++) {
                        System.arraycopy(
                                values, a * stride, evidence.data(), a * count + (int) (start - first), samples);
                    }
                });
        return evidence;
    }

    private Matrix precision(int view) {
        double[] precisions = precisions(view);
        BitSet missing = missing(view);
        return Matrix.of(precisions.length, count, (a, t) -> missing.get(t) ? 0 : precisions[a]);
    }

    private double[] precisions(int view) {
        return Vectors.map(fit.estimate().noiseVariance().row(view), variance -> 1 / variance);
    }

    private BitSet missing(int view) {
        BitSet all = centring(view).missing();
        return first < all.length() ? all.get((int) first, (int) first + count) : new BitSet();
    }

    /** As for any new data: one run takes the training mean, and several runs each take their own. */
    private Centring centring(int view) {
        ViewReduction trained = fit.views().get(view);
        Centring all = whole.get(trained.inputIndex()).statistics().centring();
        double[][] means = all.means().length > 1
                ? all.means()
                : new double[][] {trained.statistics().mean()};
        return new Centring(all.runEnds(), means, all.dropped(), all.missing());
    }

    private ViewSource source(int view) {
        return sources.get(fit.views().get(view).inputIndex());
    }
}
