package org.shica.internal.data.clean;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.internal.data.clean.ViewCleaner.Segment;

/** Adds the steps that a kind of recording needs. It refuses nothing: a step that the study cannot take is left out. */
final class DefaultCleaning {
    /** In Hz. */
    private static final double EEG_HIGH_PASS = 0.5;

    private static final List<String> MOTION = List.of(ConfoundColumns.MOTION);
    private static final int MOTION_PARAMETERS = 6;
    private static final String UNDO = " Option 'clean=none' turns that off.";

    private DefaultCleaning() {}

    static Cleaning added(Cleaning stated, List<ViewInfo> views) {
        if (has(views, ViewInfo.Kind.BOLD)) {
            return forBold(stated, views);
        }
        return has(views, ViewInfo.Kind.UNFILTERED) && stated.highPass() == 0 ? forEeg(stated, views) : stated;
    }

    private static Cleaning forEeg(Cleaning stated, List<ViewInfo> views) {
        String none = "The recordings have no high-pass against drift on record, and got none: ";
        if (has(views, ViewInfo.Kind.EVOKED) || !allRates(views, rate -> rate > Cleaning.MAX_FMRI_RATE)) {
            return stated.remarking(none + "not all are continuous, with a known rate above 5 Hz.");
        } else if (stated.lowPass() > 0 && stated.lowPass() <= EEG_HIGH_PASS) {
            return stated.remarking(none + "one at 0.5 Hz would leave nothing below option 'low-pass'.");
        } else if (!views.stream()
                .allMatch(view -> FirFilter.fits(view.timeline().samplingRate(), EEG_HIGH_PASS, longest(view)))) {
            return stated.remarking(none + "a filter at 0.5 Hz would be longer than their runs.");
        }
        return stated.with(
                EEG_HIGH_PASS,
                stated.confounds(),
                false,
                "The high-pass is the default for EEG and MEG that have none of 0.1 Hz or more on record." + UNDO);
    }

    private static Cleaning forBold(Cleaning stated, List<ViewInfo> views) {
        String none = "The images did not get the default cleaning: ";
        double highPass = stated.highPass() > 0 ? stated.highPass() : Cleaning.FMRI_HIGH_PASS;
        if (!allRates(views, rate -> rate > 2 * highPass && rate <= Cleaning.MAX_FMRI_RATE)) {
            return stated.remarking(none + "not all state a repetition time of fMRI. Give it with option 'tr'.");
        } else if (stated.lowPass() > 0 && stated.lowPass() <= highPass) {
            return stated.remarking(none + "its high-pass would leave nothing below option 'low-pass'.");
        } else if (!hasRoom(views, stated, highPass, 0)) {
            return stated.remarking(none + "their runs are too short.");
        }

        List<Segment> runs = views.stream()
                .flatMap(view -> ViewCleaner.segments(view).stream())
                .filter(run -> !run.isEmpty())
                .toList();
        String remark = "That is the default for BOLD images." + UNDO;
        if (!allRead(runs, run -> run.columns().nonSteady())) {
            return stated.with(
                    highPass,
                    stated.confounds(),
                    false,
                    "Motion and the first frames were left in, since a table of confounds is damaged or does not fit its run. "
                            + remark);
        }
        List<String> columns = new ArrayList<>(stated.confounds());
        if (!columns.containsAll(MOTION)) {
            if (!allRead(runs, run -> run.columns().regressors(MOTION, run.gaps()))) {
                remark = "Motion was left in, since not every run has a table with its six parameters. " + remark;
            } else if (!hasRoom(views, stated, highPass, MOTION_PARAMETERS)) {
                remark = "Motion was left in, since the runs are too short for six more regressors. " + remark;
            } else {
                columns.addAll(0, MOTION);
            }
        }
        return stated.with(highPass, columns, true, remark);
    }

    /** Returns whether the regressors take at most half the frames of each view's longest run. */
    private static boolean hasRoom(List<ViewInfo> views, Cleaning stated, double highPass, int more) {
        return views.stream()
                .allMatch(view -> ViewCleaner.segments(view).stream().anyMatch(run -> {
                            long confounds = stated.confounds().stream()
                                    .mapToLong(
                                            name -> run.columns().matching(name).size())
                                    .sum();
                            int cosines = ViewCleaner.cosines(
                                    run.samples(), highPass, view.timeline().samplingRate());
                            long regressors = 1L + Math.max(0, stated.detrend()) + cosines + confounds + more;
                            return 2 * regressors <= run.samples() - run.gaps().cardinality();
                        })
                        || view.timeline().missingSamples() == view.samples());
    }

    private static boolean allRead(List<Segment> runs, Consumer<Segment> reading) {
        try {
            runs.forEach(reading);
            return true;
        } catch (InvalidInputException unusable) {
            return false;
        }
    }

    private static long longest(ViewInfo view) {
        return view.timeline().segments().stream()
                .mapToLong(segment -> segment.samples())
                .max()
                .orElseThrow();
    }

    private static boolean allRates(List<ViewInfo> views, DoublePredicate suits) {
        return views.stream().allMatch(view -> suits.test(view.timeline().samplingRate()));
    }

    private static boolean has(List<ViewInfo> views, ViewInfo.Kind kind) {
        return views.stream().anyMatch(view -> view.kind() == kind);
    }
}
