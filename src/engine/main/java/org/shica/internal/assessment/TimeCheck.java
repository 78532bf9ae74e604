package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.assessment.HeldOutAgreement.Pairing;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.SharedOutputs;
import org.shica.internal.reduction.shared.HeldOutRows;
import org.shica.internal.reduction.whitened.ReducedData;

/**
 * What the order of the samples says of an estimate. It is taken on a {@link Subsample}.
 *
 * @param groups the indices of two groups of views that do not agree with each other, or none
 * @param persistence the correlation of each sample with the next: for each source, and then for each one's noise
 */
public record TimeCheck(HeldOutAgreement test, Artefacts artefacts, List<int[]> groups, double[] persistence) {
    /** Takes all the views that were given to the fit. There is no check of too few samples. */
    public static Optional<TimeCheck> of(
            Estimate estimate, Reduced reduced, ReducedData data, List<ViewSource> inputs, FitContext context) {
        Workers workers = context.workers();
        SharedOutputs shared = reduced.shared();
        Reduced principal = reduced.principal();
        Subsample subsample = Subsample.of(reduced, (principal == null ? reduced : principal).components());
        if (!subsample.suffices()) {
            return Optional.empty();
        }
        // A second-order method may not have stored the rows, and a part is read sooner than the whole is stored.
        Matrix[] rows = data.withSamples()
                .filter(sampled -> sampled.passes() > 0)
                .map(subsample::read)
                .orElseGet(() -> subsample.read(reduced, inputs, workers));
        Matrix evidenceAndNoise = evidenceAndNoise(estimate, subsample, rows);
        Matrix sources = evidenceAndNoise.block(0, 0, estimate.components(), subsample.length());
        long seed = context.settings().get(Settings.SEED);
        List<HeldOutRows> heldOut = shared == null ? List.of() : shared.heldOut();
        FoldedRows folds = new FoldedRows(
                subsample,
                shared != null
                        ? subsample.read(heldOut)
                        : principal == null ? rows : subsample.read(principal, inputs, workers),
                workers);
        return Optional.of(new TimeCheck(
                shared != null
                        ? testOutOfFold(estimate, heldOut, shared, subsample, seed, workers)
                        : folds.test(sources, seed),
                Artefacts.of(sources, subsample, reduced.views().get(0).info().runs()),
                folds.groups()
                        .map(first -> List.of(
                                members(subsample, first, first.get(0)), members(subsample, first, !first.get(0))))
                        .orElse(List.of()),
                Arrays.stream(evidenceAndNoise.toArrays())
                        .mapToDouble(TimeCheck::lagOne)
                        .toArray()));
    }

    /** The shared reduction has fitted its folds already. Its mapping of them is limited as in {@link FoldedRows#test}. */
    private static HeldOutAgreement testOutOfFold(
            Estimate estimate,
            List<HeldOutRows> heldOut,
            SharedOutputs shared,
            Subsample subsample,
            long seed,
            Workers workers) {
        List<HeldOutRows> unmixed = heldOut.stream()
                .map(fold -> fold.through(i -> estimate.unmixing()[i]))
                .toList();
        return HeldOutAgreement.ofUnseen(subsample.read(unmixed), Pairing.MAPPED, subsample, seed, workers)
                .limitedBy(HeldOutAgreement.ofUnseen(
                        subsample.read(shared.fit().byRank()), Pairing.BY_RANK, subsample, seed, workers));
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
