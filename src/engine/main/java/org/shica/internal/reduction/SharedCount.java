package org.shica.internal.reduction;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Timeline;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.reduction.heldout.HeldOutAgreement;
import org.shica.internal.reduction.heldout.HeldOutAgreement.Pairing;
import org.shica.internal.reduction.heldout.SignTest;
import org.shica.internal.reduction.heldout.Subsample;
import org.shica.internal.reduction.shared.ChannelLayout;

/**
 * How many dimensions the views share: the larger of what two tests count, which then have half the level each.
 *
 * @param inTime the test on held-out time, of a reduction's components by their rank
 * @param acrossSubjects the other test, if it counted more
 * @param conclusive whether what fails is at the level of chance. It is not if only time can test a brief response
 */
public record SharedCount(HeldOutAgreement inTime, @Nullable SignTest acrossSubjects, int tests, boolean conclusive) {
    /** The test across subjects takes this many sums of channels at most, since it needs only their leading axes. */
    private static final int MAX_ROWS = 128;

    /**
     * A response lasts a few seconds in EEG or MEG, and a few dozen volumes in fMRI. What starts before time 0 and is longer
     * than both is a film with a lead-in.
     */
    private static final double MAX_BRIEF_SECONDS = 10;

    private static final int MAX_BRIEF_SAMPLES = 60;

    /** The two tests on one part of a study. That across subjects is made once, and only if time leaves room for more. */
    public static final class Tests {
        private final List<ChannelScaling> views;
        private final Executors executors;
        private final Subsample part;
        private final List<Sketch> sketches;
        private final ChannelLayout layout;
        private final long seed;
        private final Workers workers;
        private @Nullable SignTest signs;

        /** Takes all the views that were reduced, and their executors. */
        public Tests(List<ChannelScaling> reduced, Executors used, Subsample part, long seed, Workers workers) {
            this.part = part;
            this.seed = seed;
            this.workers = workers;
            views = Arrays.stream(part.views()).mapToObj(reduced::get).toList();
            executors = used.only(part.views());
            ChannelLayout channels =
                    ChannelLayout.ofAll(views.stream().map(ChannelScaling::info).toList());
            sketches = views.size() < SignTest.MIN_VIEWS || channels.minTied() == 0
                    ? List.of()
                    : Sketch.of(views, channels, MAX_ROWS, seed);
            layout = new ChannelLayout(sketches.stream().map(Sketch::labels).toList());
        }

        /** Tests components that are given by fold and then by view, and counts up to so many. */
        public SharedCount count(Matrix[][] byRank, int most) {
            boolean both = layout.slots() > 0;
            boolean brief = isBrief(views.get(0).info().timeline());
            int tests = both ? 2 : 1;
            SharedCount ofTime = new SharedCount(
                    HeldOutAgreement.of(byRank, Pairing.BY_RANK, part, tests, seed, workers),
                    null,
                    tests,
                    both || !brief);
            if (!both || (ofTime.shared() >= most && !brief)) {
                return ofTime;
            }
            if (signs == null) {
                signs = SignTest.of(onCommonRows(), most, HeldOutAgreement.LEVEL / tests, seed);
            }
            SharedCount ofSubjects = new SharedCount(ofTime.inTime, signs, tests, true);
            // In a brief response each fold ranks the components its own way, so there a draw goes to the subjects.
            int lead = ofSubjects.shared() - Math.min(most, ofTime.shared());
            return lead > 0 || (lead == 0 && brief && ofSubjects.shared() > 0) ? ofSubjects : ofTime;
        }

        private List<Matrix> onCommonRows() {

            Stretches samples = part.stretches();
            List<Matrix> rows = executors.each("", i -> sketches.get(i).band().read(samples));
            return IntStream.range(0, rows.size())
                    .mapToObj(i -> layout.onSlots(i, rows.get(i)))
                    .toList();
        }
    }

    /** Returns whether a recording is a few evoked responses, which other folds of its time do not repeat. */
    public static boolean isBrief(Timeline timeline) {
        return timeline.segments().size() < 2 * Folds.COUNT
                && timeline.segments().stream()
                        .allMatch(segment -> !segment.condition().isEmpty()
                                || (segment.start() < 0
                                        && (segment.samples() <= MAX_BRIEF_SAMPLES
                                                || segment.samples() <= MAX_BRIEF_SECONDS * timeline.samplingRate())));
    }

    public TestedOn testedOn() {
        return acrossSubjects == null ? TestedOn.TIME : TestedOn.SUBJECTS;
    }

    public int shared() {
        return (int) Arrays.stream(pValues())
                .filter(p -> p <= HeldOutAgreement.LEVEL)
                .count();
    }

    /** Returns the p-values of the test that counted, smallest first, and corrected for there being two. */
    public double[] pValues() {
        return Arrays.stream(
                        acrossSubjects == null
                                ? inTime.pValues()
                                : Vectors.map(acrossSubjects.pValues(), p -> Math.min(1, tests * p)))
                .sorted()
                .toArray();
    }
}
