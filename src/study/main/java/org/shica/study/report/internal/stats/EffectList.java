package org.shica.study.report.internal.stats;

import java.util.List;
import org.shica.formats.space.Space;
import org.shica.study.report.internal.page.Grade;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Verdict;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.AgreementOverTime;
import org.shica.study.stats.ContrastResult;
import org.shica.study.stats.GroupEffect;
import org.shica.study.stats.RegressorEffect;
import org.shica.study.stats.Statistics;
import org.shica.study.stats.StatisticsResult;
import org.shica.study.stats.TMaps;

/** What the tests found in one component. Each sentence says what was measured, and in which unit. */
public final class EffectList {
    private final StatisticsResult result;
    private final int component;
    private final Verdict lines = new Verdict();

    private EffectList(StatisticsResult result, int component) {
        this.result = result;
        this.component = component;
    }

    /** Returns a line for each test. Of the regressors, which may be many, it has only those that are significant. */
    public static Html of(StatisticsResult result, int component) {
        EffectList list = new EffectList(result, component);
        result.regressors().stream()
                .filter(effect -> effect.component() == component && effect.pValue() <= Statistics.LEVEL)
                .forEach(list::addRegressor);
        result.contrast().ifPresent(list::addContrast);
        result.agreementOverTime().ifPresent(list::addAgreement);
        result.groups().stream()
                .filter(effect -> effect.component() == component)
                .forEach(list::addGroup);
        result.maps().filter(maps -> Double.isFinite(maps.threshold())).ifPresent(list::addMap);
        return list.lines.findings();
    }

    private void addRegressor(RegressorEffect effect) {
        String lag = Words.brief(Math.abs(effect.lag())) + (effect.lag() > 0 ? " s later" : " s earlier");
        addTested(
                effect.name(),
                "The shared time course correlates with this regressor" + (effect.lag() == 0 ? "" : ", " + lag + ",")
                        + " by r = " + Words.fixed(effect.r(), 2),
                effect.pValue());
    }

    private void addContrast(ContrastResult found) {
        ContrastResult.Effect effect = found.effects().get(component);
        String unit = " " + EffectPlots.timeUnit(result);
        addTested(
                EffectPlots.nameOf(found.contrast()),
                effect.pValue() <= Statistics.LEVEL
                        ? "The mean responses differ from " + Words.brief(effect.from()) + " to "
                                + Words.brief(effect.to()) + unit + ", and most at " + Words.brief(effect.time())
                                + unit + ", by " + EffectPlots.unitOf(found).text(effect.effect())
                        : "The mean responses do not differ significantly at any time",
                effect.pValue());
    }

    private void addAgreement(AgreementOverTime found) {
        add(
                found.passing(component) > 0,
                "agreement over time",
                "The subjects' time courses correlate beyond chance in " + found.passing(component) + " of "
                        + Words.count(found.windows().size(), "window") + " of " + Words.brief(found.length()) + " "
                        + EffectPlots.timeUnit(result));
    }

    private void addGroup(GroupEffect effect) {
        List<String> adjusted = effect.adjustedFor();
        addTested(
                effect.column(),
                (effect.pValue() <= Statistics.LEVEL ? "Effect" : "No significant effect")
                        + " on a subject's correlation with the others: " + effect.measure() + " = "
                        + Words.fixed(effect.effect(), 2) + ", in " + Words.count(effect.subjects(), "subject")
                        + (adjusted.isEmpty() ? "" : ", adjusted for " + Words.list(adjusted)),
                effect.pValue());
    }

    private void addMap(TMaps maps) {
        add(
                maps.passing(component) > 0,
                "t map",
                "The subjects' maps differ from 0 in " + maps.passing(component) + " of "
                        + Words.count(maps.t().length, maps.space() instanceof Space.Voxels ? "voxel" : "channel")
                        + " (|t| > " + Words.fixed(maps.threshold(), 2)
                        + ")");
    }

    private void addTested(String subject, String sentence, double pValue) {
        add(pValue <= Statistics.LEVEL, subject, sentence + " (" + Words.pValue(pValue) + ")");
    }

    private void add(boolean significant, String subject, String sentence) {
        lines.add(significant ? Grade.GOOD : Grade.INFO, subject + ":", sentence + ".");
    }
}
