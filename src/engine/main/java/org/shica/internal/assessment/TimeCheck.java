package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.assessment.HeldOutAgreement.Pairing;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.heldout.HeldOut;
import org.shica.internal.reduction.heldout.Subsample;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * What the order of the samples says of an estimate. It is taken on a {@link Subsample}.
 *
 * @param groups the indices of two groups of views that do not agree with each other, or none
 * @param persistence the correlation of each sample with the next: for each source, and then for each one's noise
 */
public record TimeCheck(HeldOutAgreement test, Artefacts artefacts, List<int[]> groups, double[] persistence) {
    /** Takes all the views that were given to the fit. There is no check of too few samples. */
    public static Optional<TimeCheck> of(Estimate estimate, SampleData data, Executors inputs, FitContext context) {
        Reduced reduced = context.reduced();
        Workers workers = context.workers();
        Subsample part = reduced.fit().part(reduced);
        if (!part.suffices()) {
            return Optional.empty();
        }
        // A second-order method may not have stored the rows, and a part is read sooner than the whole is stored.
        Matrix[] rows =
                data.passes() > 0 ? data.whitened(part.views(), part.stretches()) : part.read(reduced.views(), inputs);
        Matrix evidenceAndNoise = evidenceAndNoise(estimate, part, rows);
        Matrix sources = evidenceAndNoise.block(0, 0, estimate.components(), part.length());
        long seed = context.settings().get(Settings.SEED);
        HeldOut folds = reduced.fit().heldOut(part, () -> rows, inputs, workers);
        Matrix[] products = folds.products();
        // The mapping has seen each fold, so no more of the sources pass than components do by rank.
        return Optional.of(new TimeCheck(
                HeldOutAgreement.of(folds.onto(estimate.unmixing(), sources), Pairing.MAPPED, part, seed, workers)
                        .limitedBy(HeldOutAgreement.of(folds.byRank(), Pairing.BY_RANK, part, seed, workers)),
                Artefacts.of(sources, part, reduced.views().get(0).info().runs()),
                ViewGroups.find(products, part)
                        .map(first -> List.of(members(part, first, first.get(0)), members(part, first, !first.get(0))))
                        .orElse(List.of()),
                Arrays.stream(evidenceAndNoise.toArrays())
                        .mapToDouble(TimeCheck::lagOne)
                        .toArray()));
    }

    /** Returns the components that pass, and then the others, each in their order. */
    public int[] sharedFirst() {
        return IntStream.range(0, test.scores().length)
                .boxed()
                .sorted(Comparator.comparing(a -> !test.passes(a)))
                .mapToInt(a -> a)
                .toArray();
    }

    public TimeCheck rearranged(int[] order) {
        int[] both = IntStream.concat(Arrays.stream(order), Arrays.stream(order).map(a -> a + order.length))
                .toArray();
        return new TimeCheck(
                test.rearranged(order), artefacts.rearranged(order), groups, Vectors.select(persistence, both));
    }

    /** Returns the views' weighted sums, above contrasts of them in which the sources cancel: 2p × samples. */
    private static Matrix evidenceAndNoise(Estimate estimate, Subsample subsample, Matrix[] rows) {
        int p = estimate.components();
        Matrix[] unmixing = Arrays.stream(subsample.views())
                .mapToObj(i -> estimate.unmixing()[i])
                .toArray(Matrix[]::new);
        Matrix noise = estimate.noiseVariance().selectRows(subsample.views());
        Matrix weighted =
                Matrix.of(noise.rows(), p, (i, a) -> 1 / estimate.sources().weight(noise.get(i, a)));
        Matrix operator = ScoreResponse.operator(Loadings.ofNoise(unmixing, weighted));
        Matrix sum = new Matrix(2 * p, subsample.length());
        for (int k = 0; k < rows.length; k++) {
            Vectors.addScaled(
                    sum.data(),
                    1,
                    operator.block(0, k * p, 2 * p, p).times(rows[k]).data());
        }
        return sum;
    }

    private static int[] members(Subsample subsample, BitSet group, boolean inside) {
        return IntStream.range(0, subsample.views().length)
                .filter(k -> group.get(k) == inside)
                .map(k -> subsample.views()[k])
                .toArray();
    }

    private static double lagOne(double[] values) {
        double squares = Vectors.dot(values, values);
        return squares > 0 ? Vectors.dot(values, 0, values, 1, values.length - 1) / squares : 0;
    }
}
