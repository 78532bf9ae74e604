package org.shica.study.report.internal.fit;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;
import org.shica.Diagnostics;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.ViewQuality;
import org.shica.internal.plan.Phrases;
import org.shica.study.report.internal.page.Grade;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Verdict;
import org.shica.study.report.internal.page.Words;

/** Puts the engine's findings, and its verdict on components and subjects, at the top of the page. */
final class FitVerdict {
    private final FitFacts fit;
    private final Verdict verdict = new Verdict();

    FitVerdict(FitFacts fit) {
        this.fit = fit;
    }

    /** Adds a finding of another section's, ahead of the usual ones. */
    void lead(Grade grade, String lead, String detail) {
        verdict.add(grade, lead, detail);
    }

    Html toHtml(List<Finding> findings) {
        Diagnostics diagnostics = fit.diagnostics();
        List<String> sound = IntStream.range(0, fit.components())
                .filter(a -> fit.quality(a)
                        .filter(quality -> quality.verdict() == ComponentQuality.Verdict.SOUND)
                        .isPresent())
                .mapToObj(Integer::toString)
                .toList();
        long suspects =
                diagnostics.viewQuality().stream().filter(ViewQuality::suspect).count();
        if (diagnostics.converged()) {
            verdict.add(
                    Grade.GOOD,
                    "Converged.",
                    fit.method().title() + " met its stopping rule after "
                            + Words.count(diagnostics.iterations(), "iteration") + " and "
                            + Words.count(diagnostics.dataPasses(), "pass") + " over the data.");
        }
        if (!sound.isEmpty()) {
            verdict.add(
                    Grade.GOOD,
                    "No fault found in " + (sound.size() == 1 ? "component " : "components ") + Words.list(sound) + ".",
                    "The subjects agree on time that the fit has not seen, and the estimate is mostly signal.");
        }
        // Where nothing is sound or the subjects split, that none stands out is no good news.
        boolean split = findings.stream().anyMatch(finding -> finding.code() == Finding.Code.GROUPS_OF_VIEWS);
        if (suspects == 0
                && !sound.isEmpty()
                && !split
                && !diagnostics.viewQuality().isEmpty()) {
            verdict.add(Grade.GOOD, "No fitted subject looks wrong.", "None shares much less than the others.");
        }
        Predicate<Finding> plain =
                finding -> finding.code() == Finding.Code.INPUT || finding.code() == Finding.Code.OTHER;
        findings.stream().filter(plain.negate()).forEach(this::add);
        List<String> warnings =
                findings.stream().filter(plain).map(Finding::text).toList();
        addCaveats();
        if (!diagnostics.converged()) {
            return verdict.toHtml(Grade.BAD, "The fit did not converge.", warnings);
        }
        String headline = "The fit converged. " + tally(sound.size())
                + (suspects == 0
                        ? ""
                        : " " + Words.count(suspects, "subject") + (suspects == 1 ? " looks" : " look") + " wrong.");
        return verdict.toHtml(
                sound.size() == fit.components() && suspects == 0 ? Grade.GOOD : Grade.CAUTION, headline, warnings);
    }

    private void add(Finding finding) {
        Grade grade = switch (finding.code()) {
            case CHANCE_AGREEMENT, NOT_CONVERGED -> Grade.BAD;
            default -> finding.severity() == Finding.Severity.NOTE ? Grade.INFO : Grade.CAUTION;
        };
        String label = Doubts.label(finding.code());
        String lead = Character.toUpperCase(label.charAt(0)) + label.substring(1);
        if (finding.code() == Finding.Code.LITTLE_SHARED) {
            lead = "Check " + Words.list(fit.namesOf(finding.views()));
        } else if (!finding.components().isEmpty() && finding.code() != Finding.Code.NOT_CONVERGED) {
            lead = (grade == Grade.BAD ? "Do not trust " : "Take care with ")
                    + Phrases.components(finding.components());
        }
        verdict.add(grade, lead + ".", finding.text());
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

    private void addCaveats() {
        if (!fit.method().separates()) {
            verdict.add(
                    Grade.INFO,
                    fit.method().title() + " does not separate sources.",
                    "Any rotation of its components fits as well.");
        } else if (fit.components() > 1 && fit.table(Evidence.PAIR_FLAGGED).isEmpty()) {
            verdict.add(Grade.INFO, "Separation was not checked.", "A component may still be a mixture of sources.");
        }
    }
}
