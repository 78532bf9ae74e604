package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.SharedCount;
import org.shica.internal.reduction.heldout.HeldOut;
import org.shica.internal.reduction.heldout.HeldOutAgreement;
import org.shica.internal.reduction.heldout.HeldOutAgreement.Pairing;
import org.shica.internal.reduction.heldout.Subsample;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * What the order of the samples says of an estimate. It is taken on a {@link Subsample}.
 *
 * @param groups the indices of two groups of views that do not agree with each other, or none
 * @param persistence the correlation of each sample with the next: for each source, and then for each one's noise
 * @param sources p × the samples that were taken, up to their signs and scales
 */
public record TimeCheck(
        List<Agreement> agreements,
        Artefacts artefacts,
        List<int[]> groups,
        double[] persistence,
        Matrix sources,
        long[] samples,
        Likeness likeness) {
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
        Matrix[] products = Arrays.stream(part.byFold(rows, workers))
                .map(Matrix::stacked)
                .map(fold -> fold.timesTransposed(fold))
                .toArray(Matrix[]::new);
        Matrix[][] mapped = folds.onto(estimate.unmixing(), sources);
        List<Agreement> agreements = reduced.fit()
                .count()
                .map(count -> Agreement.ofCounted(count, HeldOutAgreement.correlations(mapped)))
                .orElseGet(() -> {
                    SharedCount count =
                            reduced.tests(part, inputs, seed, workers).count(folds.byRank(), estimate.components());
                    return Agreement.ofAny(
                            count,
                            HeldOutAgreement.of(mapped, Pairing.MAPPED, part, count.tests(), seed, workers),
                            sources);
                });
        ViewInfo first = reduced.views().get(0).info();
        return Optional.of(new TimeCheck(
                agreements,
                // A slow wave of an evoked response is no drift.
                SharedCount.isBrief(first.timeline())
                        ? new Artefacts(new BitSet(), new BitSet())
                        : Artefacts.of(sources, part, first.runs()),
                ViewGroups.find(products, part)
                        .map(group -> Stream.of(members(part, group, true), members(part, group, false))
                                .sorted(Comparator.comparingInt(some -> some[0]))
                                .toList())
                        .orElse(List.of()),
                Arrays.stream(evidenceAndNoise.toArrays())
                        .mapToDouble(TimeCheck::lagOne)
                        .toArray(),
                sources,
                part.samples(),
                Likeness.of(
                        Arrays.stream(part.views())
                                .mapToObj(reduced.views()::get)
                                .toList(),
                        inputs)));
    }

    public TimeCheck rearranged(int[] order) {
        int[] both = IntStream.concat(Arrays.stream(order), Arrays.stream(order).map(a -> a + order.length))
                .toArray();
        return new TimeCheck(
                Arrays.stream(order).mapToObj(agreements::get).toList(),
                artefacts.rearranged(order),
                groups,
                Vectors.select(persistence, both),
                sources.selectRows(order),
                samples,
                likeness);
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
                .sorted()
                .toArray();
    }

    private static double lagOne(double[] values) {
        double squares = Vectors.dot(values, values);
        return squares > 0 ? Vectors.dot(values, 0, values, 1, values.length - 1) / squares : 0;
    }
}
