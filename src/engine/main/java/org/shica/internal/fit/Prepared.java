package org.shica.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.Finding;
import org.shica.Option;
import org.shica.internal.data.clean.Cleaning;
import org.shica.internal.data.clean.CleaningFindings;
import org.shica.internal.data.clean.Sessions;
import org.shica.internal.data.clean.Spikes;
import org.shica.internal.data.clean.Survey;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Centre;
import org.shica.internal.plan.Settings;
import org.shica.internal.plan.SpikeRule;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.ViewReduction;

/**
 * A study's views on their way to the reduction.
 *
 * @param mended the views without their breaks, and not yet cleaned
 * @param asked the settings before cleaning was written to them
 * @param mendings what the user should know of the steps up to those views
 * @param views the cleaned views, moved in time
 */
record Prepared(
        Executors mended,
        Settings asked,
        List<Finding> mendings,
        Cleaning cleaning,
        Executors cleaned,
        Timing timing,
        Executors views) {

    static Prepared of(Executors raw, Settings resolved) {
        DeclaredGaps.requireLinked(raw.infos());
        resolved.get(Settings.DELAYS).samples(raw.infos().get(0).timeline());
        Settings settings = Survey.stated(resolved);
        boolean leavesGaps = Methods.of(settings).offers().contains(Option.Need.MISSING_SAMPLES);
        Optional<Survey> survey = Survey.of(raw, settings, Survey.Search.CLOSE);
        List<Finding> findings = new ArrayList<>();
        DeclaredGaps.finding(raw.infos()).ifPresent(findings::add);
        survey.ifPresent(found -> findings.addAll(found.findings(raw.infos(), leavesGaps)));
        Executors mended = survey.map(found -> raw.throughEach(i -> found.mending(i, leavesGaps, null)))
                .orElse(raw);
        if (Cleaning.centresTogetherByDefault(settings, mended.infos()) && Sessions.haveOffsets(mended)) {
            findings.add(Finding.of(
                    Finding.Code.CHOSEN_SETTING,
                    "Runs of the same conditions lie at different levels, so each is centred on its own mean. To use"
                            + " one mean, correct the epochs for their baseline."));
            return cleaned(mended, settings.with(Settings.CENTRE, Centre.RUNS), findings);
        }
        return cleaned(mended, settings, findings);
    }

    private static Prepared cleaned(Executors mended, Settings asked, List<Finding> mendings) {
        Cleaning cleaning = Cleaning.chosen(asked, mended.infos())
                .forMethod(Methods.of(asked).offers());
        Executors views = cleaning.equals(Cleaning.NONE) ? mended : mended.through(cleaning::apply);
        DeclaredGaps.requireLinked(views.infos());
        return new Prepared(mended, asked, mendings, cleaning, views, Timing.none(views.infos()), views);
    }

    /** Returns the views moved in time, if a fit shows that they should be. */
    Optional<Prepared> retimed(FittedRows fit) {
        boolean leavesGaps = Methods.of(asked).offers().contains(Option.Need.MISSING_SAMPLES);
        return timing.next(fit, asked.get(Settings.DELAYS))
                .map(moved -> new Prepared(
                        mended, asked, mendings, cleaning, cleaned, moved, moved.apply(cleaned, leavesGaps)));
    }

    /** Returns the settings that state every step. */
    Settings settings() {
        return cleaning.writtenTo(asked);
    }

    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>(mendings);
        if (!cleaning.equals(Cleaning.NONE)) {
            findings.addAll(CleaningFindings.of(cleaning, mended.views(), cleaned.views()));
        }
        return findings;
    }

    /** Reads again the views in which the reduction's read saw signs of a spike, and takes out those that it finds. */
    Optional<Prepared> withoutSpikes(Reduced reduced) {
        if (timing.hasMoved() || !Cleaning.watchesForSpikes(asked)) {
            return Optional.empty();
        }
        int[] suspects = reduced.views().stream()
                .filter(view -> Spikes.suspected(view.info(), view.statistics()))
                .mapToInt(ViewReduction::inputIndex)
                .toArray();
        if (suspects.length == 0) {
            return Optional.empty();
        }
        Settings dropping = asked.with(Settings.SPIKES, SpikeRule.DROP);
        boolean found = mended.only(suspects).through(Cleaning.chosen(dropping, mended.infos())::apply).infos().stream()
                .anyMatch(view -> !view.artefacts().isEmpty());
        return found ? Optional.of(cleaned(mended, dropping, mendings)) : Optional.empty();
    }
}
