package org.shica.internal.method;

import static org.shica.internal.kernel.Kernels.TILE;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.internal.data.Presence;
import org.shica.internal.kernel.KernelScratch;
import org.shica.internal.kernel.Kernels;
import org.shica.internal.kernel.Prior;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.pass.PosteriorResponse;
import org.shica.internal.runtime.Workers;

/** How the views' own components become the shared response. */
public sealed interface SourceModel extends Serializable {
    /** Returns the weight of a view's component in the sum over views. */
    double weight(double noiseVariance);

    /** Returns each component's density; none where no density is assumed. */
    List<Prior> priors();

    /** Returns the model with its components in another order, and then with some signs flipped. */
    SourceModel rearranged(int[] order, double[] signs);

    /**
     * Replaces the weighted sums over the views that are present, p × samples, by the shared response, and writes its
     * variance.
     *
     * @param noiseVariance m × p
     */
    void infer(Matrix noiseVariance, Presence presence, Matrix sums, Matrix variance, Workers workers);

    /** E[s|x], under a model of the noise. */
    record PosteriorMean(List<Prior> priors) implements SourceModel {
        private static final int TILES_PER_TASK = 16;

        public PosteriorMean {
            priors = List.copyOf(priors);
        }

        @Override
        public double weight(double noiseVariance) {
            return 1 / noiseVariance;
        }

        @Override
        public SourceModel rearranged(int[] order, double[] signs) {
            return new PosteriorMean(IntStream.range(0, order.length)
                    .mapToObj(a -> signs[a] < 0 ? priors.get(order[a]).mirrored() : priors.get(order[a]))
                    .toList());
        }

        @Override
        public void infer(Matrix noiseVariance, Presence presence, Matrix sums, Matrix variance, Workers workers) {
            int p = sums.rows();
            int count = sums.columns();
            Matrix precision = Matrix.of(noiseVariance.rows(), p, (i, a) -> weight(noiseVariance.get(i, a)));
            PosteriorResponse response = new PosteriorResponse(priors, precision, presence);
            int span = TILES_PER_TASK * TILE;
            workers.forWork(100.0 * p * count).forEach("", (count + span - 1) / span, (task, slot) -> {
                KernelScratch scratch = new KernelScratch();
                double[] rows = new double[p * TILE];
                double[] spreads = new double[rows.length];
                double[] unused = new double[response.sums()];
                for (int first = task * span; first < Math.min(count, (task + 1) * span); first += TILE) {
                    int part = Math.min(TILE, count - first);
                    for (int a = 0; a < p; a++) {
                        System.arraycopy(sums.data(), a * count + first, rows, a * TILE, part);
                    }
                    response.apply(Kernels.active(), rows, spreads, first, part, scratch, unused, 0);
                    for (int a = 0; a < p; a++) {
                        System.arraycopy(rows, a * TILE, sums.data(), a * count + first, part);
                        System.arraycopy(spreads, a * TILE, variance.data(), a * count + first, part);
                    }
                }
            });
        }
    }

    /**
     * E[s|x] for Gaussian sources, whose variance also counts the errors of the unmixing itself.
     *
     * @param errorVariance p × p: entry (a, b) is the variance of what source b may have left in component a
     */
    record UncertainUnmixing(Matrix errorVariance) implements SourceModel {
        @Override
        public double weight(double noiseVariance) {
            return 1 / noiseVariance;
        }

        @Override
        public List<Prior> priors() {
            return Collections.nCopies(errorVariance.rows(), Prior.GAUSSIAN);
        }

        @Override
        public SourceModel rearranged(int[] order, double[] signs) {
            return new UncertainUnmixing(
                    Matrix.of(order.length, order.length, (a, b) -> errorVariance.get(order[a], order[b])));
        }

        @Override
        public void infer(Matrix noiseVariance, Presence presence, Matrix sums, Matrix variance, Workers workers) {
            new PosteriorMean(priors()).infer(noiseVariance, presence, sums, variance, workers);
            double[] values = variance.data();
            for (int a = 0; a < sums.rows(); a++) {
                double error = Math.min(1, Vectors.sum(errorVariance.row(a)));
                for (int k = a * sums.columns(); k < (a + 1) * sums.columns(); k++) {
                    values[k] += error * (1 - values[k]);
                }
            }
        }
    }

    /** The plain mean of the views, whose "noise" is their residual about it. With no view there, nothing is known. */
    record PlainMean() implements SourceModel {
        @Override
        public double weight(double noiseVariance) {
            return 1;
        }

        @Override
        public List<Prior> priors() {
            return List.of();
        }

        @Override
        public SourceModel rearranged(int[] order, double[] signs) {
            return this;
        }

        @Override
        public void infer(Matrix noiseVariance, Presence presence, Matrix sums, Matrix variance, Workers workers) {
            for (int stretch = 0, from = 0; from < sums.columns(); from = (int) presence.end(stretch++)) {
                BitSet absent = presence.absent(presence.pattern(stretch));
                double present = noiseVariance.rows() - absent.cardinality();
                for (int a = 0; a < sums.rows(); a++) {
                    double noise = 0;
                    for (int i = 0; i < noiseVariance.rows(); i++) {
                        noise += absent.get(i) ? 0 : noiseVariance.get(i, a);
                    }
                    for (int t = from; t < presence.end(stretch); t++) {
                        sums.set(a, t, sums.get(a, t) / Math.max(1, present));
                        variance.set(a, t, present > 0 ? noise / (present * present) : 1);
                    }
                }
            }
        }
    }
}
