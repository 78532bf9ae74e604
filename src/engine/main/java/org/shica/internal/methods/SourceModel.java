package org.shica.internal.methods;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.data.pass.PosteriorResponse;
import org.shica.internal.methods.rotation.HeldOutNoise;

/** How the views' own components become the shared response. */
public sealed interface SourceModel extends Serializable {
    /** Returns the weight of a view's component in the sum over views. */
    double weight(double noiseVariance);

    /** Returns each component's density; none where no density is assumed. */
    List<Prior> priors();

    /**
     * Returns the errors that the method gives with its estimate, p × p: entry (a, b) is the variance of what source b may
     * have left in component a. Without them, they follow from the likelihood.
     */
    default Optional<Matrix> unmixingError() {
        return Optional.empty();
    }

    /**
     * Returns one sample of a shared response from the views that are present, and allocates nothing.
     *
     * @param sum their weighted sum
     * @param signal the sum of their weights
     * @param noise the variance of the noise in their weighted sum
     */
    double mean(int component, double sum, double signal, double noise);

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
        public double mean(int component, double sum, double signal, double noise) {
            return priors.get(component).posteriorMean(sum, signal);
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
     * E[s|ȳ] for Gaussian sources and a weighted mean ȳ of the views. Its variance also counts the errors of the unmixing.
     *
     * @param weighting see {@link HeldOutNoise#weight}; at 1 this is E[s|x]
     * @param errorVariance p × p: entry (a, b) is the variance of what source b may have left in component a
     */
    record UncertainUnmixing(double weighting, Matrix errorVariance) implements SourceModel {
        @Override
        public double weight(double noiseVariance) {
            return HeldOutNoise.weight(noiseVariance, weighting);
        }

        @Override
        public double mean(int component, double sum, double signal, double noise) {
            return signal > 0 ? sum * signal / (signal * signal + noise) : 0;
        }

        @Override
        public Optional<Matrix> unmixingError() {
            return Optional.of(errorVariance);
        }

        @Override
        public List<Prior> priors() {
            return Collections.nCopies(errorVariance.rows(), Prior.GAUSSIAN);
        }

        @Override
        public SourceModel rearranged(int[] order, double[] signs) {
            return new UncertainUnmixing(
                    weighting, Matrix.of(order.length, order.length, (a, b) -> errorVariance.get(order[a], order[b])));
        }

        @Override
        public void infer(Matrix noiseVariance, Presence presence, Matrix sums, Matrix variance, Workers workers) {
            for (int a = 0; a < sums.rows(); a++) {
                double error = Math.min(1, Vectors.sum(errorVariance.row(a)));
                double[] noise = noiseVariance.column(a);
                Gain[] gains = IntStream.range(0, presence.patterns())
                        .mapToObj(pattern -> gain(noise, presence.absent(pattern)))
                        .toArray(Gain[]::new);
                for (int stretch = 0, from = 0; from < sums.columns(); from = (int) presence.end(stretch++)) {
                    Gain gain = gains[presence.pattern(stretch)];
                    for (int t = from; t < presence.end(stretch); t++) {
                        sums.set(a, t, gain.factor * sums.get(a, t));
                        variance.set(a, t, 1 - gain.reliability * (1 - error));
                    }
                }
            }
        }

        /**
         * What the weighted sum of one component over some views is worth.
         *
         * @param factor takes the sum to the posterior mean
         * @param reliability the share of the source's variance that the sum explains
         */
        public record Gain(double factor, double reliability) {}

        /** Takes the component's noise in every view. */
        public Gain gain(double[] noiseVariance, BitSet absent) {
            double signal = 0;
            double noise = 0;
            for (int i = absent.nextClearBit(0); i < noiseVariance.length; i = absent.nextClearBit(i + 1)) {
                double weight = weight(noiseVariance[i]);
                signal += weight;
                noise += weight * weight * noiseVariance[i];
            }
            double factor = mean(0, 1, signal, noise);
            return new Gain(factor, factor * signal);
        }
    }

    /** The plain mean of the views, whose "noise" is their residual about it. With no view there, nothing is known. */
    record PlainMean() implements SourceModel {
        @Override
        public double weight(double noiseVariance) {
            return 1;
        }

        @Override
        public double mean(int component, double sum, double signal, double noise) {
            return sum / Math.max(1, signal);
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
