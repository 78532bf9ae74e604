package org.shica.internal.reduction;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.reduction.heldout.SignTest;
import org.shica.internal.reduction.heldout.Subsample;
import org.shica.internal.reduction.shared.Regularisation;
import org.shica.internal.reduction.shared.SharedFilters;
import org.shica.internal.reduction.shared.SharedSearch;
import org.shica.internal.reduction.shared.SharedSolution;

/** The shared reduction of a method that counts: the outputs that pass come first, and push others out. */
final class Counting {
    /**
     * Where the subjects' test counts more than time's, held-out time cannot tune either. A response must then look alike
     * in all subjects to be found at all, so the tie is nearly full, and the ridge is what a short recording needs.
     */
    private static final Regularisation ACROSS_SUBJECTS = new Regularisation(0.9, 0.4);

    /** The outputs, with no count if they are to be tested as any method's are. */
    record Counted(SharedFilters filters, Optional<SharedCount> count, boolean timeTuned) {}

    private Counting() {}

    static Counted of(SharedSearch search, Subsample part, SharedCount.Tests tests, Workers workers) {
        int p = search.components();
        SharedSolution solution = search.solve(search.tune());

        if (!part.suffices()) {
            return new Counted(solution.leading(), Optional.empty(), true);
        }

        SharedCount count = tests.count(part.byFold(part.read(solution.byRank()), workers), p);
        Regularisation untuned = search.nearest(ACROSS_SUBJECTS);
        boolean timeTuned = count.acrossSubjects() == null && count.conclusive();
        if (!timeTuned && !untuned.equals(solution.regularisation())) {
            solution = search.solve(untuned);
            count = tests.count(part.byFold(part.read(solution.byRank()), workers), p);
        }
        if (!count.conclusive()) {
            return new Counted(solution.leading(), Optional.empty(), timeTuned);
        }
        int shared = Math.min(p, count.shared());
        SignTest signs = count.acrossSubjects();
        double[] likeness = signs == null
                ? solution.sharesOfRanks(count.inTime()::passes)
                : signs.explained(solution.sums(part.stretches()), shared);
        List<Integer> best = IntStream.range(0, likeness.length)
                .boxed()
                .sorted(Comparator.comparingDouble(a -> -likeness[a]))
                .limit(shared)
                .toList();
        int[] chosen = IntStream.range(0, likeness.length)
                .boxed()
                .sorted(Comparator.comparing(a -> !best.contains(a)))
                .limit(p)
                .mapToInt(a -> a)
                .toArray();
        return new Counted(solution.select(chosen, signs == null ? 0 : shared), Optional.of(count), timeTuned);
    }
}
