package org.shica.internal.data.clean;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.Timeline.Segment;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.internal.data.rows.Executors;

/**
 * Finds whether runs of the same conditions lie at different levels, as sessions do that were neither filtered nor
 * corrected for their baseline. Centred together, their steps would pass for a shared response.
 */
public final class Sessions {
    private Sessions() {}

    /** Reads the views only if they repeat some conditions in another run. */
    public static boolean haveOffsets(Executors views) {
        if (alike(views.infos().get(0)).stream().allMatch(runs -> runs.size() == 1)) {
            return false;
        }
        List<Boolean> found = views.each("", i -> (view, workers) -> {
            try (ViewReader reader = view.open()) {
                return differ(view.info(), Screening.of(view.info(), reader, true, workers));
            }
        });
        return 2 * found.stream().filter(Boolean::booleanValue).count() > found.size();
    }

    /** An epoch's mean varies no more than its samples do, which bounds what chance does to the mean of a run. */
    private static boolean differ(ViewInfo view, ChannelStatistics statistics) {
        double[][] means = statistics.centring().means();
        double steps = 0;
        double chance = 0;
        for (List<Integer> runs : alike(view)) {
            for (int k = 1; k < runs.size(); k++) {
                int run = runs.get(k);
                int before = runs.get(k - 1);
                double bound = 1.0 / epochs(view, run).size()
                        + 1.0 / epochs(view, before).size();
                for (int c = 0; c < view.channels(); c++) {
                    if (statistics.varies(c)) {
                        steps += Math.pow(means[run][c] - means[before][c], 2)
                                / statistics.variance()[c];
                        chance += bound;
                    }
                }
            }
        }
        return steps > chance;
    }

    /** Groups the runs by the conditions that they hold. */
    private static Collection<List<Integer>> alike(ViewInfo view) {
        return IntStream.range(0, view.centredRuns().size())
                .boxed()
                .collect(Collectors.groupingBy(run -> Set.copyOf(epochs(view, run))))
                .values();
    }

    /** Returns the condition of each of a run's epochs. */
    private static List<String> epochs(ViewInfo view, int run) {
        return view.timeline().segments().stream()
                .filter(epoch -> epoch.run() == run)
                .map(Segment::condition)
                .toList();
    }
}
