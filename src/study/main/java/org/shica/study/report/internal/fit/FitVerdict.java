package org.shica.study.report.internal.fit;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Diagnostics;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.Finding.Code;
import org.shica.ViewQuality;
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
        ComponentSummary summary = fit.summary();
        List<Integer> sound = summary.those(quality -> quality.verdict() == ComponentQuality.Verdict.SOUND);
        List<Integer> spare = IntStream.range(0, fit.components())
                .filter(summary::isSpare)
                .boxed()
                .toList();
        long suspects =
                diagnostics.viewQuality().stream().filter(ViewQuality::suspect).count();
        addShared(TestedOn.TIME, "The subjects agree beyond chance on time that the fit has not seen.");
        addShared(TestedOn.SUBJECTS, "The subjects agree more than they would with their signs drawn at random.");
        summary.blends().ifPresent(blends -> verdict.add(Grade.CAUTION, blends, causeOfBlends(findings)));
        if (!sound.isEmpty()) {
            verdict.add(
                    Grade.GOOD,
                    "No fault found in " + ComponentSummary.named(sound) + ".",
                    (sound.size() == 1 ? "Its" : "Their") + " verdict is sound.");
        }
        Predicate<Finding> plain = finding -> finding.code() == Code.INPUT || finding.code() == Code.OTHER;
        findings.stream()
                .filter(plain.negate().and(finding -> !summary.isOfSpares(finding)))
                .filter(finding -> finding.code() != Code.UNSEPARATED_PAIR
                        || summary.blends().isEmpty())
                .sorted(Comparator.comparing(finding -> finding.severity() == Finding.Severity.NOTE))
                .forEach(this::add);
        if (!spare.isEmpty()) {
            verdict.add(
                    Grade.INFO,
                    "Spare: " + ComponentSummary.named(spare) + ".",
                    "The fit has more components than are shared, and the rest are at the level of chance."
                            + " --components auto leaves them out.");
        }
        // Where nothing is shared or the subjects split, that none stands out is no good news.
        boolean split = findings.stream().anyMatch(finding -> finding.code() == Code.GROUPS_OF_VIEWS);
        if (suspects == 0
                && diagnostics.sharedComponents() > 0
                && !split
                && !diagnostics.viewQuality().isEmpty()) {
            verdict.add(Grade.GOOD, "No fitted subject looks wrong.", "None shares much less than the others.");
        }
        addCaveats();
        List<String> warnings =
                findings.stream().filter(plain).map(Finding::text).toList();
        if (!diagnostics.converged()) {
            return verdict.toHtml(Grade.BAD, "The fit did not converge. " + summary.shared(), warnings);
        }
        int blended = summary.those(
                        quality -> quality.shared() && !quality.blendsWith().isEmpty())
                .size();
        String headline = summary.shared()
                + (blended == 0
                        ? ""
                        : blended == diagnostics.sharedComponents() && blended > 1
                                ? " They are blended."
                                : " Of those, " + blended + (blended == 1 ? " is" : " are") + " blended.")
                + (suspects == 0
                        ? ""
                        : " " + Words.count(suspects, "subject") + (suspects == 1 ? " looks" : " look") + " wrong.");
        return verdict.toHtml(
                sound.size() + spare.size() == fit.components() && suspects == 0 ? Grade.GOOD : Grade.CAUTION,
                headline,
                warnings);
    }

    private void addShared(TestedOn test, String meaning) {
        List<Integer> passed = fit.summary().those(quality -> quality.shared() && quality.testedOn() == test);
        if (!passed.isEmpty()) {
            verdict.add(
                    Grade.GOOD,
                    "Shared, by the " + Doubts.test(test) + ": " + ComponentSummary.named(passed) + ".",
                    meaning);
        }
    }

    /** The finding lists the pairs once more, and then gives the cause and the remedy after a colon. */
    private static String causeOfBlends(List<Finding> findings) {
        return findings.stream()
                .filter(finding -> finding.code() == Code.UNSEPARATED_PAIR)
                .map(finding -> finding.text().replaceFirst("^[^:]*: ", "The data cannot tell them apart: "))
                .collect(Collectors.joining(" "));
    }

    private void add(Finding finding) {
        Grade grade = switch (finding.code()) {
            case CHANCE_AGREEMENT, NOT_CONVERGED -> Grade.BAD;
            default -> finding.severity() == Finding.Severity.NOTE ? Grade.INFO : Grade.CAUTION;
        };
        String label = Doubts.label(finding.code());
        String lead = Character.toUpperCase(label.charAt(0)) + label.substring(1);
        if (finding.code() == Code.LITTLE_SHARED) {
            lead = "Check " + Words.list(fit.namesOf(finding.views()));
        } else if (!finding.components().isEmpty() && finding.code() != Code.NOT_CONVERGED) {
            lead = (grade == Grade.BAD ? "Do not trust " : "Take care with ")
                    + ComponentSummary.named(finding.components());
        }
        verdict.add(grade, lead + ".", finding.text());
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
