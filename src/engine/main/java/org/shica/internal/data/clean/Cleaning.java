package org.shica.internal.data.clean;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.plan.Centre;
import org.shica.internal.plan.CleaningPreset;
import org.shica.internal.plan.Settings;
import org.shica.internal.plan.SpikeRule;

/**
 * The steps that clean a view as it is read: frames are censored, the rest is filtered, and drift and confounds are
 * regressed out. Each segment of the timeline is cleaned on its own, so nothing crosses the border of a run, an epoch
 * or a fold.
 *
 * @param detrend the order of the polynomial; negative for none
 * @param highPass in Hz; 0 for none
 * @param lowPass in Hz; 0 for none
 * @param confounds names and patterns of columns
 * @param censor the largest framewise displacement that is kept, in millimetres; 0 to keep every frame
 * @param nonSteady whether the frames before the steady state are censored
 * @param leavesGaps whether censored frames are missing; else they are 0, the mean, as after a regressor for each
 * @param spikes whether {@link Spikes} are looked for and taken out
 * @param oneMean whether all runs are then centred together
 * @param remark what a fit chose of its own accord, or could not, in sentences for the user
 */
public record Cleaning(
        int detrend,
        double highPass,
        double lowPass,
        List<String> confounds,
        double censor,
        boolean nonSteady,
        boolean leavesGaps,
        boolean spikes,
        boolean oneMean,
        String remark)
        implements Serializable {
    public static final Cleaning NONE = new Cleaning(-1, 0, 0, List.of(), 0, false);

    /** Up to this rate in Hz a view is taken for fMRI, whose high-pass is a set of cosines among the regressors. */
    static final double MAX_FMRI_RATE = 5;

    static final double FMRI_HIGH_PASS = 1.0 / 128;

    public Cleaning {
        confounds = List.copyOf(confounds);
        if (lowPass > 0 && highPass >= lowPass) {
            throw new InvalidInputException("A high-pass of " + highPass + " Hz and a low-pass of " + lowPass
                    + " Hz leave nothing. Put option 'high-pass' below option 'low-pass'.");
        }
    }

    public Cleaning(
            int detrend, double highPass, double lowPass, List<String> confounds, double censor, boolean nonSteady) {
        this(detrend, highPass, lowPass, confounds, censor, nonSteady, true, false, false, "");
    }

    /** Returns the steps that some settings state. Those of a model state every step that its fit chose. */
    public static Cleaning of(Settings settings) {
        List<String> confounds = settings.get(Settings.CONFOUNDS);
        return new Cleaning(
                settings.find(Settings.DETREND).orElse(-1),
                settings.find(Settings.HIGH_PASS).orElse(0.0),
                settings.find(Settings.LOW_PASS).orElse(0.0),
                confounds.equals(Settings.NO_CONFOUNDS)
                        ? List.of()
                        : confounds.stream().map(String::strip).toList(),
                settings.find(Settings.CENSOR).orElse(0.0),
                settings.find(Settings.CLEAN).equals(Optional.of(CleaningPreset.AUTO)),
                true,
                settings.find(Settings.SPIKES).equals(Optional.of(SpikeRule.DROP)),
                settings.find(Settings.CENTRE).equals(Optional.of(Centre.TOGETHER)),
                "");
    }

    /** Returns the steps for a fit of these views. */
    public static Cleaning chosen(Settings settings, List<ViewInfo> views) {
        Cleaning stated = of(settings);
        stated.requireConfounds(views);
        if (centresTogetherByDefault(settings, views)) {
            stated = of(settings.with(Settings.CENTRE, Centre.TOGETHER));
        }
        if (settings.find(Settings.CLEAN).isEmpty()) {
            return DefaultCleaning.added(stated, views);
        }
        return stated.nonSteady ? stated.withFmriDefaults(views) : stated;
    }

    public static boolean centresTogetherByDefault(Settings settings, List<ViewInfo> views) {
        return settings.find(Settings.CENTRE).isEmpty()
                && views.stream().allMatch(view -> view.kind() == ViewInfo.Kind.EVOKED);
    }

    /** Returns whether some settings leave it to a fit to look for spikes. */
    public static boolean watchesForSpikes(Settings settings) {
        return settings.find(Settings.SPIKES).isEmpty()
                && !settings.find(Settings.CLEAN).equals(Optional.of(CleaningPreset.NONE));
    }

    /** Returns these steps for a method that offers these. */
    public Cleaning forMethod(Set<Option.Need> offered) {
        boolean gaps = offered.contains(Option.Need.MISSING_SAMPLES) || !(censors() || spikes);
        return new Cleaning(detrend, highPass, lowPass, confounds, censor, nonSteady, gaps, spikes, oneMean, remark);
    }

    /** Returns whether the steps change samples by what the rest of their run holds, spikes apart. */
    public boolean needsWholeRuns() {
        return detrend >= 0 || highPass > 0 || lowPass > 0 || !confounds.isEmpty() || censors();
    }

    /** Returns how a message mentions the options that state these steps. */
    public List<String> options() {
        Settings stated = writtenTo(Settings.DEFAULTS);
        Settings none = NONE.writtenTo(Settings.DEFAULTS);
        return Stream.of(
                        Settings.CLEAN,
                        Settings.DETREND,
                        Settings.HIGH_PASS,
                        Settings.LOW_PASS,
                        Settings.CONFOUNDS,
                        Settings.CENSOR)
                .filter(option -> !stated.find(option).equals(none.find(option)))
                .map(option ->
                        "option '" + option.name() + "=" + stated.values().text(option) + "'")
                .toList();
    }

    /** Returns settings that state these steps and no others. Spikes that were not met stay open for a newcomer. */
    public Settings writtenTo(Settings settings) {
        return (!spikes && watchesForSpikes(settings)
                        ? settings
                        : settings.with(Settings.SPIKES, spikes ? SpikeRule.DROP : SpikeRule.KEEP))
                .with(Settings.CLEAN, nonSteady ? CleaningPreset.AUTO : CleaningPreset.NONE)
                .with(Settings.CENTRE, oneMean ? Centre.TOGETHER : Centre.RUNS)
                .with(Settings.CONFOUNDS, confounds.isEmpty() ? Settings.NO_CONFOUNDS : confounds)
                .with(Settings.DETREND.name(), detrend < 0 ? Option.UNSET : Integer.toString(detrend))
                .with(Settings.HIGH_PASS.name(), text(highPass))
                .with(Settings.LOW_PASS.name(), text(lowPass))
                .with(Settings.CENSOR.name(), text(censor));
    }

    /** Returns these steps and the usual ones for fMRI, which take motion out if the study records it. */
    public Cleaning withFmriDefaults(List<ViewInfo> views) {
        for (ViewInfo view : views) {
            double rate = ViewCleaner.rate(view, "option 'clean=auto'");
            if (rate > MAX_FMRI_RATE) {
                throw new InvalidInputException(
                        view.name() + " is sampled at " + (float) rate + " Hz, and option 'clean=auto' is for fMRI."
                                + " For EEG and MEG use option 'high-pass' and"
                                + " option 'low-pass'; for fMRI check option"
                                + " 'tr'.");
            }
        }
        List<String> columns = new ArrayList<>(confounds);
        if (!columns.contains(ConfoundColumns.MOTION)
                && tables(views).anyMatch(table -> !table.table().columns().isEmpty())) {
            tables(views)
                    .filter(table -> table.matching(ConfoundColumns.MOTION).isEmpty())
                    .findFirst()
                    .ifPresent(table -> {
                        throw table.lacks(ConfoundColumns.MOTION, "option 'clean=auto'");
                    });
            columns.add(0, ConfoundColumns.MOTION);
        }
        return with(highPass > 0 ? highPass : FMRI_HIGH_PASS, columns, true, remark);
    }

    /** Refuses a pattern that matches nothing in a whole study. In one run or view, it may. */
    public void requireConfounds(List<ViewInfo> views) {
        for (String name : confounds) {
            if (tables(views).allMatch(table -> table.matching(name).isEmpty())) {
                tables(views).findFirst().ifPresent(table -> {
                    throw table.lacks(name, "option 'confounds'");
                });
            }
        }
    }

    /** Returns the view, cleaned. Censored frames keep their places, and are missing in its timeline. */
    public ViewSource apply(ViewSource view) {
        return equals(NONE) ? view : new ViewCleaner(this, view).cleaned(false);
    }

    /** Cleans several views, whose tables and first frames may have to be read, on several threads. */
    public List<ViewSource> apply(List<ViewSource> views, Workers workers) {
        return apply(views, false, workers);
    }

    /** Does the same for a part of a study, such as a fold, where some views may keep nothing if others do. */
    public List<ViewSource> applyToPart(List<ViewSource> views, Workers workers) {
        List<ViewSource> cleaned = apply(views, leavesGaps, workers);
        boolean keepsSome = cleaned.stream()
                .map(ViewSource::info)
                .anyMatch(view -> view.timeline().missingSamples() < view.samples());
        return keepsSome ? cleaned : apply(views, workers);
    }

    private List<ViewSource> apply(List<ViewSource> views, boolean mayBeEmpty, Workers workers) {
        if (equals(NONE)) {
            return views;
        }
        ViewSource[] cleaned = new ViewSource[views.size()];
        Workers team = workers.memory().admitsOpen(views, workers.threads()) ? workers : workers.serial();
        team.forEach(
                "", cleaned.length, (i, slot) -> cleaned[i] = new ViewCleaner(this, views.get(i)).cleaned(mayBeEmpty));
        return List.of(cleaned);
    }

    Cleaning with(double newHighPass, List<String> columns, boolean dropsNonSteady, String newRemark) {
        return new Cleaning(
                detrend, newHighPass, lowPass, columns, censor, dropsNonSteady, leavesGaps, spikes, oneMean, newRemark);
    }

    Cleaning remarking(String text) {
        return with(highPass, confounds, nonSteady, text);
    }

    boolean censors() {
        return censor > 0 || nonSteady;
    }

    /** Returns the high-pass that is a set of cosines among the regressors at this rate, or 0. */
    double cosineCutOff(double rate) {
        return rate <= MAX_FMRI_RATE ? highPass : 0;
    }

    /** Returns the filter for the cut-offs that are no cosines. */
    Optional<FirFilter> filter(double rate) {
        double above = highPass - cosineCutOff(rate);
        return above > 0 || lowPass > 0 ? Optional.of(FirFilter.of(rate, above, lowPass)) : Optional.empty();
    }

    private static String text(double value) {
        return value > 0 ? Double.toString(value) : Option.UNSET;
    }

    private static Stream<ConfoundColumns> tables(List<ViewInfo> views) {
        return views.stream()
                .flatMap(view -> ViewCleaner.segments(view).stream()
                        .filter(segment -> !segment.isEmpty())
                        .map(ViewCleaner.Segment::columns));
    }
}
