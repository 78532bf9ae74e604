package org.shica.internal.data.clean;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shica.Finding;
import org.shica.Timeline;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.plan.Phrases;

/** Says what cleaning did, and where it took too much. */
public final class CleaningFindings {
    private CleaningFindings() {}

    /** Takes the views before and after. */
    public static List<Finding> of(Cleaning steps, List<ViewSource> raw, List<ViewSource> cleaned) {
        Timeline timeline = raw.get(0).info().timeline();
        long[] lost = IntStream.range(0, raw.size())
                .mapToLong(i -> cleaned.get(i).info().timeline().missingSamples()
                        - raw.get(i).info().timeline().missingSamples()
                        - (steps.leavesGaps()
                                ? cleaned.get(i).info().artefacts().size()
                                : 0))
                .toArray();
        List<Finding> findings = new ArrayList<>();
        String done = ((steps.needsWholeRuns() ? describe(steps, timeline, lost) : "") + " " + steps.remark()).strip();
        if (!done.isEmpty()) {
            findings.add(Finding.of(Finding.Code.CLEANED, done));
        }
        if (steps.oneMean() && timeline.runs().size() > 1) {
            findings.add(
                    Finding.of(
                            Finding.Code.CHOSEN_SETTING,
                            "The " + timeline.runs().size()
                                    + " conditions or runs were centred together, which keeps the differences between them. Option 'centre=runs' centres each on its own."));
        }
        spikes(steps, cleaned.stream().map(ViewSource::info).toList()).ifPresent(findings::add);
        IntPredicate losesHalf = i -> 2 * lost[i] > timeline.samples();
        List<Integer> thinned =
                IntStream.range(0, raw.size()).filter(losesHalf).boxed().toList();
        if (!thinned.isEmpty()) {
            String names = Phrases.listed(
                    thinned.stream().map(i -> raw.get(i).info().name()).toList());
            findings.add(new Finding(
                    Finding.Code.MUCH_CENSORED,
                    "Cleaning left out more than half the frames of " + names
                            + ". Raise option 'censor', or leave such subjects out.",
                    thinned,
                    List.of()));
        }
        long longest = timeline.segments().stream()
                .mapToLong(Timeline.Segment::samples)
                .max()
                .orElseThrow();
        steps.filter(timeline.samplingRate())
                .filter(filter -> filter.length() > longest)
                .ifPresent(filter -> findings.add(Finding.of(
                        Finding.Code.LONG_FILTER,
                        "The filter is " + filter.length()
                                + " samples long and no run or epoch has more than " + longest
                                + ", so it distorts them. Filter the continuous recordings, or use"
                                + " option 'detrend'.")));
        return findings;
    }

    private static Optional<Finding> spikes(Cleaning steps, List<ViewInfo> views) {
        List<Integer> struck = IntStream.range(0, views.size())
                .filter(i -> !views.get(i).artefacts().isEmpty())
                .boxed()
                .toList();
        List<String> places = views.stream()
                .flatMap(view -> view.artefacts().stream()
                        .map(spike -> view.name() + " at "
                                + Phrases.times(
                                        view.timeline(), List.of(new Timeline.Span(0, 1).shifted((long) spike.onset())))
                                + " in " + spike.name()))
                .toList();
        String text = "Single samples that stand far out from their neighbours "
                + (steps.leavesGaps() ? "count as missing: " : "were replaced by a neighbour: ")
                + Phrases.listed(places) + ". If they are no artefacts, pass option 'spikes=keep'.";
        return struck.isEmpty()
                ? Optional.empty()
                : Optional.of(new Finding(Finding.Code.SPIKE, text, struck, List.of()));
    }

    private static String describe(Cleaning steps, Timeline timeline, long[] lost) {
        List<String> done = new ArrayList<>();
        List<String> censored = new ArrayList<>();
        if (steps.nonSteady()) {
            censored.add("before the steady state");
        }
        if (steps.censor() > 0) {
            censored.add("displaced by more than " + number(steps.censor()) + " mm");
        }
        LongSummaryStatistics range = Arrays.stream(lost).summaryStatistics();
        if (censored.isEmpty() && range.getMax() > 0) {
            censored.add("of runs that are too short for their regressors");
        }
        if (!censored.isEmpty()) {
            String count = range.getMin() + (range.getMax() > range.getMin() ? " to " + range.getMax() : "");
            String fate = steps.leavesGaps()
                    ? " count as missing (" + count + " in each subject)"
                    : " were set to the mean, since this method cannot leave them out";
            done.add("frames " + String.join(" or ", censored) + fate);
        }
        double cosines = steps.cosineCutOff(timeline.samplingRate());
        List<String> edges = new ArrayList<>();
        if (steps.highPass() > cosines) {
            edges.add("above " + number(steps.highPass()) + " Hz");
        }
        if (steps.lowPass() > 0) {
            edges.add("below " + number(steps.lowPass()) + " Hz");
        }
        if (!edges.isEmpty()) {
            done.add("a zero-phase filter kept what is " + String.join(" and ", edges));
        }
        List<String> regressors = new ArrayList<>();
        if (steps.detrend() >= 0) {
            regressors.add("a polynomial of order " + steps.detrend());
        }
        if (cosines > 0) {
            regressors.add("cosines slower than " + number(1 / cosines) + " s");
        }
        if (!steps.confounds().isEmpty()) {
            regressors.add("confounds (" + String.join(", ", steps.confounds()) + ")");
        }
        if (!regressors.isEmpty()) {
            done.add("regression took out " + String.join(" and ", regressors));
        }
        boolean lacksMotion = steps.nonSteady()
                && steps.confounds().isEmpty()
                && steps.remark().isEmpty();
        return "Each run was cleaned: " + String.join("; ", done) + "."
                + (lacksMotion ? " Motion was left in, since the runs have no tables of confounds." : "");
    }

    private static String number(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(4))
                .stripTrailingZeros()
                .toPlainString();
    }
}
