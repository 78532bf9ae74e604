package org.shica.study.stats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.internal.data.Folds;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.StatisticsResult.Summary;

/** The tests and their outcome, in sentences. */
final class StatisticsText {
    private StatisticsText() {}

    static List<Summary> summary(StatisticsResult result) {
        List<Summary> lines = new ArrayList<>();
        int p = result.components();
        for (int first = 0; first < result.regressors().size(); first += p) {
            List<RegressorEffect> effects = result.regressors().subList(first, first + p);
            lines.add(line(
                    effects.get(0).name(),
                    "followed by ",
                    effects.stream()
                            .filter(effect -> effect.pValue() <= Statistics.LEVEL)
                            .sorted(Comparator.comparingDouble(effect -> -Math.abs(effect.r())))
                            .map(effect -> effect.component() + " (r = " + Words.fixed(effect.r(), 2)
                                    + (effect.lag() == 0 ? "" : " after " + Words.brief(effect.lag()) + " s") + ", "
                                    + Words.pValue(effect.pValue()) + ")")));
        }
        for (int first = 0; first < result.groups().size(); first += p) {
            List<GroupEffect> effects = result.groups().subList(first, first + p);
            lines.add(line(
                    effects.get(0).column(),
                    "matters for ",
                    effects.stream()
                            .filter(effect -> effect.pValue() <= Statistics.LEVEL)
                            .map(effect -> effect.component() + " (" + effect.measure() + " = "
                                    + Words.fixed(effect.effect(), 2) + ", " + Words.pValue(effect.pValue()) + ")")));
        }
        result.delays().ifPresent(delays -> result.covariates().forEach(one -> addDelays(result, one, delays, lines)));
        result.maps()
                .filter(maps -> Double.isFinite(maps.threshold()))
                .ifPresent(maps -> lines.add(line(
                        "t maps",
                        "|t| exceeds " + Words.fixed(maps.threshold(), 2) + " in ",
                        IntStream.range(0, p).filter(a -> maps.passing(a) > 0).mapToObj(Integer::toString))));
        return lines;
    }

    private static void addDelays(StatisticsResult result, Covariate covariate, Delays delays, List<Summary> lines) {
        List<DelayEffect> effects = result.delayEffects().stream()
                .filter(effect -> effect.column().equals(covariate.name()))
                .toList();
        boolean significant = effects.get(0).pValue() <= Statistics.LEVEL;
        lines.add(new Summary(
                covariate.name(),
                (significant ? "matters for" : "has no significant effect on") + " the subjects' delays "
                        + size(effects.get(0), delays) + ".",
                significant));
        if (!delays.distinctComponents().isEmpty()) {
            lines.add(line(
                    covariate.name(),
                    "matters for the delays of ",
                    effects.stream()
                            .filter(effect -> effect.component().isPresent() && effect.pValue() <= Statistics.LEVEL)
                            .map(effect -> effect.component().orElseThrow() + " " + size(effect, delays))));
        }
    }

    private static String size(DelayEffect effect, Delays delays) {
        boolean pure = List.of(GroupTest.CORRELATION, GroupTest.SHARE).contains(effect.measure());
        return "(" + effect.measure() + " = " + (pure ? Words.fixed(effect.effect(), 2) : delays.text(effect.effect()))
                + ", " + Words.pValue(effect.pValue()) + ")";
    }

    private static Summary line(String subject, String lead, Stream<String> components) {
        List<String> found = components.toList();
        String named = found.isEmpty()
                ? "no component"
                : (found.size() == 1 ? "component " : "components ") + Words.list(found);
        return new Summary(subject, lead + named + ".", !found.isEmpty());
    }

    static String method(
            RegressorResponse response,
            boolean regressors,
            List<Covariate> covariates,
            Optional<Delays> delays,
            boolean maps,
            int views) {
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
        sentences.add("To score each subject, the model was refitted " + Folds.COUNT
                + " times, each time without one contiguous part of the recording, on which the subject's"
                + " components were correlated with the other subjects' estimate of them.");
        if (!covariates.isEmpty()) {
            sentences.add("These correlations, as Fisher's z, were tested against "
                    + Words.list(covariates.stream().map(Covariate::name).toList()) + " by "
                    + Words.count(GroupTest.DRAWS, "permutation")
                    + " of the subjects, corrected over components by the largest statistic.");
            delays.ifPresent(
                    found -> sentences.add(
                            "The subjects' delays, as the fit estimated them, were tested in the"
                                    + " same way"
                                    + (found.distinctComponents().isEmpty()
                                            ? "."
                                            : ", and so were those of the components that had their own, corrected over these.")));
        }
        if (maps) {
            sentences.add("Each subject's channels were regressed on the other subjects' held-out estimates, without"
                    + " shrinkage, and the standardised coefficients entered a one-sample t test. Its threshold"
                    + " holds the family-wise error at "
                    + Statistics.LEVEL
                    + " over channels and components, by the largest |t| in "
                    + Words.count(MapTest.drawsFor(views), "sign flip") + " of whole subjects.");
        }
        return String.join(" ", sentences);
    }

    private static String lags(RegressorResponse response) {
        if (response.firstLag() < response.lastLag()) {
            return ", at lags from " + Words.brief(response.firstLag()) + " to " + Words.brief(response.lastLag())
                    + " s";
        }
        return response.firstLag() == 0 ? "" : ", at a lag of " + Words.brief(response.firstLag()) + " s";
    }
}
