package org.shica.study.report.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Diagnostics;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.Timeline;
import org.shica.internal.methods.Reducers;
import org.shica.internal.plan.Settings;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.Delays;

/** What was done, in sentences to paste into a paper. */
record MethodsParagraph(FitFacts fit, Timeline timeline, List<Finding> findings) {
    String text() {
        List<String> sentences = new ArrayList<>(List.of(data()));
        mended(Finding.Code.CLOCK_DRIFT)
                .ifPresent(whom -> sentences.add("The recordings of " + whom
                        + " were resampled, to correct the drift of their clocks against shared events."));
        mended(Finding.Code.DELAYED_VIEW)
                .ifPresent(whom -> sentences.add(
                        "The recordings of " + whom + " were moved in time, to line up with the others."));
        fit.diagnostics().findings().stream()
                .filter(finding -> finding.code() == Finding.Code.CLEANED)
                .forEach(finding -> sentences.add(withoutAdvice(finding.text())));
        sentences.addAll(List.of(preparation(), method()));
        addOptions(sentences);
        fit.delays().map(MethodsParagraph::delays).ifPresent(sentences::add);
        sentences.add(outcome());
        if (fit.isChecked()) {
            sentences.add(test());
        }
        sentences.add(
                fit.modelsNoise()
                        ? "The shared time courses are posterior means."
                        : "The shared time courses are the means of the subjects' components.");
        Map<String, String> backend = fit.diagnostics().backend();
        sentences.add("We used shica " + backend.get("shica") + " on Java " + backend.get("java") + ".");
        return String.join(" ", sentences);
    }

    /** A paper says what was done, and not which option would change it. */
    private static String withoutAdvice(String text) {
        return Stream.of(text.split("(?<=\\.) "))
                .filter(sentence ->
                        !sentence.matches("(Option|Give it with option) '.*|(That|The high-pass) is the default.*"))
                .collect(Collectors.joining(" "));
    }

    private Optional<String> mended(Finding.Code code) {
        long views = findings.stream()
                .filter(finding -> finding.code() == code)
                .flatMap(finding -> finding.views().stream())
                .distinct()
                .count();
        return views == 0 ? Optional.empty() : Optional.of(Words.count(views, "subject"));
    }

    private static String delays(Delays delays) {
        DoubleSummaryStatistics found = Arrays.stream(delays.subjects()).summaryStatistics();
        int own = delays.distinctComponents().size();
        return "Each subject's delay was estimated with the fit, within " + delays.text(delays.range())
                + " either way; the delays ran from " + delays.text(found.getMin()) + " to "
                + delays.text(found.getMax()) + "."
                + (own == 0
                        ? ""
                        : " Held-out data supported a further delay in each subject for "
                                + Words.count(own, "component") + ".");
    }

    private String data() {
        int runs = timeline.runs().size();
        int epochs = timeline.segments().size();
        boolean named =
                timeline.segments().stream().noneMatch(one -> one.condition().isEmpty())
                        && timeline.segments().stream()
                                        .map(Timeline.Segment::condition)
                                        .distinct()
                                        .count()
                                == epochs;
        String part = epochs > runs ? "epoch" : named ? "condition" : "run";
        String rate = timeline.samplingRate() < 1
                ? ", one every " + Words.brief(1 / timeline.samplingRate()) + " s"
                : " at " + Words.brief(timeline.samplingRate(), 6) + " Hz";
        return "We analysed the recordings of " + Words.count(fit.views(), "subject") + ", each of "
                + fit.channelRange() + " and " + Words.count(fit.diagnostics().samples(), "sample")
                + (timeline.hasRate() ? rate : "")
                + (epochs > 1 ? ", in " + Words.count(epochs, part) : "") + ".";
    }

    private String test() {
        String onTime =
                "on held-out blocks of time, without trend and autocorrelation, against circular shifts of each subject";
        int shared = fit.diagnostics().sharedComponents();
        // A model without a plan is of a release that had only the one test.
        if (fit.diagnostics().plan().isEmpty()) {
            return "Agreement between subjects was tested " + onTime + "; " + shared + " of " + fit.components()
                    + " components passed at a level of 0.05, corrected over components.";
        }
        return "Agreement between subjects was tested in two ways: " + onTime + "; and, where the subjects were enough"
                + " and their channels corresponded, across subjects, by the largest eigenvalue of their summed"
                + " cross-products against random signs for each subject. At a level of 0.05, corrected over components"
                + " and over the two tests, " + shared + " of " + fit.components() + " components passed"
                + Stream.of(TestedOn.TIME, TestedOn.SUBJECTS)
                        .filter(test -> passed(test) > 0)
                        .map(test -> ", " + (passed(test) == shared ? "" : passed(test) + " ") + "in the "
                                + Doubts.test(test))
                        .collect(Collectors.joining())
                + ".";
    }

    private int passed(TestedOn test) {
        return fit.summary()
                .those(quality -> quality.shared() && quality.testedOn() == test)
                .size();
    }

    private String preparation() {
        String scaling = switch (fit.settings().get(Settings.STANDARDIZE)) {
            case CHANNEL -> " and scaled to unit variance";
            case TYPE -> " and, where a recording had several sensor types, scaled by type";
            case NONE -> "";
        };
        return "Channels were centred" + scaling
                + (fit.method().reduction().isPresent()
                        ? "."
                        : ", and each recording was projected on " + Words.count(fit.components(), "dimension") + " by "
                                + Reducers.of(fit.settings()).title() + ".");
    }

    private String method() {
        return "We estimated " + Words.count(fit.components(), "component") + " with "
                + fit.method().title() + fit.method().describe(fit.settings())
                + (fit.diagnostics().backend().getOrDefault("separation", "").contains("ShICA-ML")
                        ? " ShICA-ML refined each subject's unmixing of the shared components."
                        : "");
    }

    private void addOptions(List<String> sentences) {
        Settings settings = fit.settings();
        if (fit.table(Evidence.COMPONENT_TEST).isPresent()) {
            sentences.add("The number of components is the number that passed a test of being shared.");
        }
        // Where the default counted across subjects, held-out time was not asked to choose.
        boolean tuned = !(fit.method().counts() && passed(TestedOn.SUBJECTS) > 0);
        fit.table(Evidence.REDUCTION_SCORES)
                .ifPresent(tried -> sentences.add(
                        tuned && tried.length > 1
                                ? "The tie (" + settings.get(Settings.TIE) + ") and the ridge ("
                                        + settings.get(Settings.RIDGE) + ") were the best of "
                                        + Words.count(tried.length, "pair")
                                        + " in blocked cross-validation within the training data."
                                : "The tie and the ridge were fixed beforehand."));
        boolean chosen = fit.table(Evidence.SHRINKAGE_SCORES).isPresent();
        if (chosen || settings.get(Settings.SHRINKAGE) > 0) {
            sentences.add("The strength of shrinkage was " + settings.get(Settings.SHRINKAGE)
                    + (chosen ? ", chosen by blocked cross-validation." : "."));
        }
        if (fit.table(Evidence.RESTART_LOSSES).isPresent()) {
            sentences.add("The best of the default start and " + settings.get(Settings.RESTARTS) + " more was kept.");
        }
        if (fit.table(Evidence.MISSING_SHARE).isPresent()) {
            sentences.add("Where a subject's samples were missing, the other subjects were used alone.");
        }
        if (fit.table(Evidence.STABILITY).isPresent()) {
            sentences.add(
                    "Stability was scored on " + settings.get(Settings.BOOTSTRAP) + " block-bootstrap resamples.");
        }
    }

    private String outcome() {
        Diagnostics diagnostics = fit.diagnostics();
        return "The fit " + (diagnostics.converged() ? "converged" : "had not converged")
                + (diagnostics.iterations() > 0 ? " after " + Words.count(diagnostics.iterations(), "iteration") : "")
                + ".";
    }
}
