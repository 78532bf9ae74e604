package org.shica.internal.assessment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.ComponentQuality.TestedOn;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.reduction.SharedCount;
import org.shica.internal.reduction.heldout.HeldOutAgreement;
import org.shica.internal.reduction.heldout.SignTest;

/**
 * Whether the views share one component. A figure that was not taken is NaN.
 *
 * @param correlation of a view's component with the sum of the others' on held-out time, averaged over views
 */
public record Agreement(TestedOn testedOn, double pValue, double correlation) {
    static final Agreement UNTESTED = new Agreement(TestedOn.NOTHING, Double.NaN, Double.NaN);

    /** A component is a dimension that passed across subjects if more than this share of it lies in those. */
    private static final double MIN_EXPLAINED = 0.5;

    public boolean passes() {
        return pValue <= HeldOutAgreement.LEVEL;
    }

    boolean fails() {
        return testedOn != TestedOn.NOTHING && !passes();
    }

    /** The components were separated after the count, so the first ones passed. The best of each kind gets its least p-value. */
    static List<Agreement> ofCounted(SharedCount count, double[] correlations) {
        int p = correlations.length;
        int shared = Math.min(p, count.shared());
        double[] pValues = count.pValues();
        List<Integer> ranking = ranking(
                p, Comparator.<Integer, Boolean>comparing(a -> a >= shared).thenComparingDouble(a -> -correlations[a]));
        return IntStream.range(0, p)
                // The test across subjects ends when it has no dimension left.
                .mapToObj(a -> a >= shared && shared == pValues.length
                        ? UNTESTED
                        : new Agreement(
                                count.testedOn(),
                                pValues[Math.min(ranking.indexOf(a), pValues.length - 1)],
                                count.testedOn() == TestedOn.SUBJECTS ? Double.NaN : correlations[a]))
                .toList();
    }

    /**
     * The components are any method's. No more of them pass than dimensions were counted.
     *
     * @param mapped their own test on held-out time
     * @param sources their time courses on the part that was tested
     */
    static List<Agreement> ofAny(SharedCount count, HeldOutAgreement mapped, Matrix sources) {
        HeldOutAgreement inTime = mapped.limitedBy(count.inTime());
        List<Agreement> all = new ArrayList<>();
        for (int a = 0; a < sources.rows(); a++) {
            all.add(
                    inTime.passes(a) || count.conclusive()
                            ? new Agreement(TestedOn.TIME, inTime.pValues()[a], inTime.correlations()[a])
                            : UNTESTED);
        }
        SignTest signs = count.acrossSubjects();
        if (signs != null) {
            double[] explained = signs.explained(sources, count.shared());
            List<Integer> ranking = ranking(
                    explained.length,
                    Comparator.<Integer, Boolean>comparing(a -> !inTime.passes(a))
                            .thenComparingDouble(a -> -explained[a]));
            for (int rank = 0; rank < Math.min(count.shared(), explained.length); rank++) {
                int a = ranking.get(rank);
                if (!inTime.passes(a) && explained[a] > MIN_EXPLAINED) {
                    all.set(a, new Agreement(TestedOn.SUBJECTS, count.pValues()[rank], Double.NaN));
                }
            }
        }
        return all;
    }

    private static List<Integer> ranking(int components, Comparator<Integer> better) {
        return IntStream.range(0, components).boxed().sorted(better).toList();
    }
}
