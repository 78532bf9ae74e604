package org.shica.study.report.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.Diagnostics;
import org.shica.study.report.internal.page.Grade;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Verdict;
import org.shica.study.report.internal.page.Words;

/** Says whether the fit converged, which components to trust and which subjects look wrong. */
final class FitVerdict {
    private final FitFacts fit;
    private final List<Optional<Doubt>> doubts;
    private final Verdict verdict = new Verdict();

    FitVerdict(FitFacts fit, List<Optional<Doubt>> doubts) {
        this.fit = fit;
        this.doubts = doubts;
    }

    /** Adds a finding of another section's, ahead of the usual ones. */
    void lead(Grade grade, String lead, String detail) {
        verdict.add(grade, lead, detail);
    }

    Html toHtml(List<String> warnings) {
        List<String> sound = componentsWith(Optional.empty());
        List<String> suspects = suspectViews();
        judgeConvergence();
        judgeComponents(sound);
        judgeViews(suspects);
        addCaveats();

        boolean flawless = sound.size() == fit.components() && suspects.isEmpty();
        if (!fit.diagnostics().converged()) {
            return verdict.toHtml(Grade.BAD, "The fit did not converge.", warnings);
        }
        String headline = "The fit converged. " + tally(sound.size());
        if (!suspects.isEmpty()) {
            headline += " " + Words.count(suspects.size(), "subject") + (suspects.size() == 1 ? " looks" : " look")
                    + " wrong.";
        }
        return verdict.toHtml(flawless ? Grade.GOOD : Grade.CAUTION, headline, warnings);
    }

    private String tally(int sound) {
        if (sound == 0) {
            return "No component is free of doubt.";
        }
        if (sound == fit.components()) {
            return sound == 1 ? "Its component looks sound." : "All " + sound + " components look sound.";
        }
        return sound + " of " + fit.components()
                + (sound == 1 ? " components looks sound." : " components look sound.");
    }

    private void judgeConvergence() {
        Diagnostics diagnostics = fit.diagnostics();
        String effort = Words.count(diagnostics.iterations(), "iteration") + " and "
                + Words.count(diagnostics.dataPasses(), "pass") + " over the data.";
        if (diagnostics.converged()) {
            verdict.add(Grade.GOOD, "Converged.", fit.methodName() + " met its stopping rule after " + effort);
        } else {
            verdict.add(
                    Grade.BAD,
                    "Not converged.",
                    fit.methodName() + " stopped after " + effort + " Everything below may still change: raise"
                            + " --max-iterations, or ask for fewer components.");
        }
    }

    private void judgeComponents(List<String> sound) {
        if (!sound.isEmpty() && fit.diagnostics().converged()) {
            verdict.add(
                    Grade.GOOD,
                    "No fault found in " + named(sound) + ".",
                    "The subjects agree beyond chance, and the estimate is mostly signal.");
        }
        for (Doubt doubt : Doubt.values()) {
            List<String> doubted = componentsWith(Optional.of(doubt));
            if (!doubted.isEmpty()) {
                String advice = doubt.grade == Grade.BAD ? "Do not trust " : "Take care with ";
                verdict.add(doubt.grade, advice + named(doubted) + ".", doubt.reason);
            }
        }
    }

    private void judgeViews(List<String> suspects) {
        if (suspects.isEmpty()) {
            verdict.add(Grade.GOOD, "No fitted subject looks wrong.", "None shares much less than the others.");
        } else {
            verdict.add(
                    Grade.CAUTION,
                    "Check " + Words.list(suspects) + ".",
                    (suspects.size() == 1 ? "This subject shares" : "These subjects share")
                            + " little with the rest. Look for artefacts, a shift in time or another stimulus.");
        }
    }

    private void addCaveats() {
        if (fit.setting("method").equals("srm")) {
            verdict.add(Grade.INFO, "SRM does not separate sources.", "Any rotation of its components fits as well.");
        } else if (fit.components() > 1 && fit.table("pair_flagged").isEmpty()) {
            verdict.add(Grade.INFO, "Separation was not checked.", "A component may still be a mixture of sources.");
        }
        if (fit.table("component_test").isEmpty()) {
            verdict.add(
                    Grade.INFO,
                    "These are quick checks on the training data.",
                    "For firm tests, use --components auto and shica evaluate.");
        }
    }

    private List<String> componentsWith(Optional<Doubt> doubt) {
        List<String> components = new ArrayList<>();
        for (int a = 0; a < doubts.size(); a++) {
            if (doubts.get(a).equals(doubt)) {
                components.add(Integer.toString(a));
            }
        }
        return components;
    }

    private List<String> suspectViews() {
        boolean[] flagged = Sharing.of(fit).flagged();
        List<String> suspects = new ArrayList<>();
        for (int i = 0; i < flagged.length; i++) {
            if (flagged[i]) {
                suspects.add(fit.viewNames().get(i));
            }
        }
        return suspects;
    }

    private static String named(List<String> components) {
        return (components.size() == 1 ? "component " : "components ") + Words.list(components);
    }
}
