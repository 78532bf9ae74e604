package org.shica.study.stats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Timeline;
import org.shica.internal.data.Folds;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.StatisticsResult.Summary;

/** The tests and their outcome, in sentences. */
final class StatisticsText {
    /** A component in which a test found something. */
    private record Hit(int component, String detail) {
        String text(boolean spare) {
            String notes = spare ? ("spare, not shared" + (detail.isEmpty() ? "" : "; ") + detail) : detail;
            return component + (notes.isEmpty() ? "" : " (" + notes + ")");
        }
    }

    private StatisticsText() {}

    static List<Summary> summary(StatisticsResult result) {
        List<Summary> lines = new ArrayList<>();
        int p = result.components();
        for (int first = 0; first < result.regressors().size(); first += p) {
            List<RegressorEffect> effects = result.regressors().subList(first, first + p);
            lines.add(line(
                    result,
                    effects.get(0).name(),
                    "followed by ",
                    effects.stream()
                            .filter(effect -> effect.pValue() <= Statistics.LEVEL)
                            .sorted(Comparator.comparingDouble(effect -> -Math.abs(effect.r())))
                            .map(effect -> new Hit(
                                    effect.component(),
                                    "r = " + Words.fixed(effect.r(), 2)
                                            + (effect.lag() == 0 ? "" : " after " + Words.brief(effect.lag()) + " s")
                                            + ", "
                                            + Words.pValue(effect.pValue())))));
        }
        result.contrast().ifPresent(contrast -> lines.add(contrastLine(result, contrast)));
        result.agreementOverTime()
                .ifPresent(found -> lines.add(line(
                        result,
                        "agreement over time",
                        "beyond chance in ",
                        IntStream.range(0, p)
                                .filter(a -> found.passing(a) > 0)
                                .mapToObj(a -> new Hit(
                                        a,
                                        found.passing(a) + " of "
                                                + Words.count(found.windows().size(), "window"))))));
        for (int first = 0; first < result.groups().size(); first += p) {
            List<GroupEffect> effects = result.groups().subList(first, first + p);
            lines.add(line(
                    result,
                    named(effects.get(0).column(), effects.get(0).adjustedFor()),
                    "matters for the subjects' agreement on ",
                    effects.stream()
                            .filter(effect -> effect.pValue() <= Statistics.LEVEL)
                            .map(effect -> new Hit(
                                    effect.component(),
                                    effect.measure() + " = " + Words.fixed(effect.effect(), 2) + ", "
                                            + Words.pValue(effect.pValue())))));
        }
        result.delays()
                .ifPresent(delays -> result.delayEffects().stream()
                        .map(DelayEffect::column)
                        .distinct()
                        .forEach(column -> addDelays(result, column, delays, lines)));
        result.maps()
                .filter(maps -> Double.isFinite(maps.threshold()))
                .ifPresent(maps -> lines.add(line(
                        result,
                        "t maps",
                        "|t| exceeds " + Words.fixed(maps.threshold(), 2) + " in ",
                        IntStream.range(0, p).filter(a -> maps.passing(a) > 0).mapToObj(a -> new Hit(a, "")))));
        return lines;
    }

    private static Summary contrastLine(StatisticsResult result, ContrastResult found) {
        return line(
                result,
                found.contrast().name(),
                "differs in ",
                found.effects().stream()
                        .filter(one -> one.pValue() <= Statistics.LEVEL)
                        .sorted(Comparator.comparingDouble(one -> -Math.abs(one.effect())))
                        .map(one -> new Hit(
                                one.component(),
                                "from " + Words.brief(one.from()) + " to "
                                        + Words.brief(one.to()) + " s, by up to "
                                        + found.text(one.effect()) + ", "
                                        + Words.pValue(one.pValue()))));
    }

    private static String named(String column, List<String> adjustedFor) {
        return column + (adjustedFor.isEmpty() ? "" : " beyond " + Words.list(adjustedFor));
    }

    private static void addDelays(StatisticsResult result, String column, Delays delays, List<Summary> lines) {
        List<DelayEffect> effects = result.delayEffects().stream()
                .filter(effect -> effect.column().equals(column))
                .toList();
        String subject = named(column, effects.get(0).adjustedFor());
        boolean significant = effects.get(0).pValue() <= Statistics.LEVEL;
        lines.add(new Summary(
                subject,
                (significant ? "matters for" : "has no significant effect on") + " the subjects' delays ("
                        + size(effects.get(0), delays) + ").",
                significant));
        if (!delays.distinctComponents().isEmpty()) {
            lines.add(line(
                    result,
                    subject,
                    "matters for the delays of ",
                    effects.stream()
                            .filter(effect -> effect.component().isPresent() && effect.pValue() <= Statistics.LEVEL)
                            .map(effect -> new Hit(effect.component().orElseThrow(), size(effect, delays)))));
        }
    }

    private static String size(DelayEffect effect, Delays delays) {
        boolean pure = List.of(GroupTest.CORRELATION, GroupTest.SHARE).contains(effect.measure());
        return effect.measure() + " = " + (pure ? Words.fixed(effect.effect(), 2) : delays.text(effect.effect())) + ", "
                + Words.pValue(effect.pValue());
    }

    private static Summary line(StatisticsResult result, String subject, String lead, Stream<Hit> hits) {
        List<String> found = hits.map(hit -> hit.text(result.spare().contains(hit.component)))
                .toList();
        String named = found.isEmpty()
                ? "no component"
                : (found.size() == 1 ? "component " : "components ") + Words.list(found);
        return new Summary(subject, lead + named + ".", !found.isEmpty());
    }

    static String method(
            Plan plan,
            Timeline timeline,
            boolean regressors,
            TestedOn heldOut,
            Optional<AgreementOverTime> overTime,
            Optional<ContrastResult> contrast,
            Optional<Delays> delays,
            boolean maps) {
        RegressorResponse response = plan.response;
        List<Covariate> covariates = plan.covariates;
        int views = plan.model.views();
        List<String> sentences = new ArrayList<>();
        if (regressors) {
            sentences.add("We correlated the shared time courses with each regressor"
                    + (response.hrf() ? ", convolved with the canonical haemodynamic response" : "")
                    + lags(response) + ", after centring each run. P-values come from "
                    + Words.count(RegressorTest.DRAWS, "draw")
                    + " of a wild bootstrap of each run's cosine coefficients, which keeps the autocorrelation, and"
                    + " are corrected over components"
                    + (response.firstLag() < response.lastLag() ? " and lags" : "") + " by the largest |r|.");
        }
        contrast.ifPresent(found -> sentences.add(method(found)));
        sentences.add("To score each subject, the model was refitted "
                + (heldOut == TestedOn.TIME
                        ? Folds.COUNT
                                + " times, each time without one part of the recording, on which the subject's components"
                        : Math.min(Folds.COUNT, views)
                                + " times, each time without some subjects, who were unmixed by the mean of the others' filters. Their components")
                + " were correlated with the other subjects' estimate of them.");
        if (heldOut == TestedOn.TIME && TimeFolds.comparesAverages(timeline)) {
            sentences.add("These fits saw only the mean of the conditions, weighed by their noise.");
        }
        if (!covariates.isEmpty()) {
            sentences.add("These correlations, as Fisher's z, were tested against "
                    + Words.list(covariates.stream().map(Covariate::name).toList()) + " by "
                    + Words.count(GroupTest.DRAWS, "permutation")
                    + " of the subjects"
                    + (plan.adjustments.isEmpty()
                            ? ""
                            : ", adjusted for "
                                    + Words.list(plan.adjustments.stream()
                                            .map(Covariate::name)
                                            .toList()) + " by the method of Freedman and Lane")
                    + ", corrected over components by the largest statistic.");
            delays.ifPresent(
                    found -> sentences.add(
                            "The subjects' delays, as the fit estimated them, were tested in the"
                                    + " same way"
                                    + (found.distinctComponents().isEmpty()
                                            ? "."
                                            : ", and so were those of the components that had their own, corrected over these.")));
        }
        overTime.ifPresent(found -> sentences.add("The held-out components of all pairs of subjects were correlated in "
                + Words.count(found.windows().size(), "window")
                + " that overlap by half"
                + (AgreementTest.refitsPairs(heldOut, views) ? ", each pair by filters from a fit without both" : "")
                + ". The chance level of their mean"
                + " comes from " + flips(views) + ", and is corrected over components and windows."));
        if (maps) {
            sentences.add("Each subject's channels were regressed on the other subjects' held-out estimates, without"
                    + " shrinkage, and the standardised coefficients entered a one-sample t test. Its threshold"
                    + " holds the family-wise error at "
                    + Statistics.LEVEL
                    + " over channels and components, by the largest |t| in "
                    + flips(views) + ".");
        }
        return String.join(" ", sentences);
    }

    private static String method(ContrastResult found) {
        Contrast contrast = found.contrast();
        return "To compare " + contrast.first() + " with " + contrast.second()
                + ", the model was refitted to the mean of"
                + " the two, weighed by their noise, and its filters were applied to each."
                + (found.borrowed().isEmpty()
                        ? ""
                        : " Components that this mean did not hold apart ("
                                + Words.list(found.borrowed().stream()
                                        .map(String::valueOf)
                                        .toList()) + ") were read with the mean filters of other subjects.")
                + " The differences entered a paired"
                + " t test at each time"
                + (Double.isFinite(contrast.from())
                        ? " from " + Words.brief(contrast.from()) + " to " + Words.brief(contrast.to()) + " s"
                        : "")
                + ", corrected over components and times by the largest |t| in " + flips(found.subjects()) + ".";
    }

    private static String flips(int subjects) {
        return Words.count(SignFlips.draws(subjects), "sign flip") + " of whole subjects";
    }

    private static String lags(RegressorResponse response) {
        if (response.firstLag() < response.lastLag()) {
            return ", at lags from " + Words.brief(response.firstLag()) + " to " + Words.brief(response.lastLag())
                    + " s";
        }
        return response.firstLag() == 0 ? "" : ", at a lag of " + Words.brief(response.firstLag()) + " s";
    }
}
