package org.shica.study.report.internal.fit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shica.ComponentQuality;
import org.shica.Finding;
import org.shica.SharedModel;
import org.shica.SourceSink;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.study.report.internal.maps.GroupMaps;
import org.shica.study.report.internal.maps.MapGallery;
import org.shica.study.report.internal.maps.ViewMaps;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Subjects;
import org.shica.study.report.internal.page.Words;
import org.shica.study.report.internal.sources.Epochs;
import org.shica.study.report.internal.sources.EvokedResponses;
import org.shica.study.report.internal.sources.Recovery;
import org.shica.study.report.internal.sources.SourceSummaries;
import org.shica.study.report.internal.sources.TimeAxis;

/** The report of one fit. Feed it the training sources, then write it. */
public final class FitReport implements SourceSink {
    private final SharedModel model;
    private final SourceSummaries summaries;
    private final @Nullable RecoverySection simulated;
    private final List<ViewSource> recordings;
    private final Optional<EvokedResponses> evoked;

    /**
     * Starts a report, which compares the fit with the truth if the study was simulated.
     *
     * @param recordings those of the fit, or none. An evoked study's are read once more, for each subject's response.
     */
    public FitReport(SharedModel model, List<ViewSource> recordings, @Nullable Simulation truth) {
        this.model = model;
        summaries = new SourceSummaries(model.components(), model.diagnostics().samples());
        this.recordings = recordings;
        int shown = summaries.leading().size();
        evoked = Epochs.of(model.diagnostics().timeline(), testsPassed(model))
                .map(epochs -> new EvokedResponses(epochs, shown));
        simulated = truth == null
                ? null
                : new RecoverySection(
                        new Recovery(truth.sources(), model.components()),
                        Amari.distance(model, truth),
                        summaries.leading());
    }

    @Override
    public void accept(long firstSample, int samples, double[] mean, double[] variance) {
        summaries.accept(firstSample, samples, mean, variance);
        if (recordings.isEmpty()) {
            evoked.ifPresent(responses -> responses.accept(0, firstSample, samples, mean));
        }
        if (simulated != null) {
            simulated.recovery().accept(firstSample, samples, mean, variance);
        }
    }

    /** Writes the page, with the times and findings of the whole run. */
    public void write(Path file, ViewMaps maps, Map<String, Double> seconds, List<Finding> findings)
            throws IOException {
        FitFacts fit = new FitFacts(model, maps.shortNames());
        int shown = summaries.leading().size();
        GroupMaps group = new GroupMaps(maps);
        MapGallery gallery = MapGallery.of(group, maps, shown);
        TimeAxis time = new TimeAxis(maps.timeline());
        SourcePlots plots = new SourcePlots(fit, time, evoked.isPresent());
        Page page = new Page("A fit by " + fit.method().title(), size(fit));

        page.attach("timeline", time.toData());
        FitVerdict verdict = new FitVerdict(fit);
        if (simulated != null) {
            simulated.judge(verdict);
        }
        page.add(verdict.toHtml(findings));
        if (simulated != null) {
            simulated.add(page, fit, plots);
        }
        new ComponentSection(page, fit, plots, evoked.map(this::plotsOf), gallery, group).add(summaries.leading());
        fit.delays().ifPresent(delays -> DelayCards.add(page, delays, Subjects.of(fit.viewNames())));
        new SubjectSection(page, fit).add(shown);
        new EvidenceSection(page, fit).add(shown);
        new RunSection(page, fit).add(seconds, model.settings());
        page.section(
                "Methods",
                Html.of("p", new MethodsParagraph(fit, time.timeline(), findings).text())
                        .styled("card methods"));
        page.write(file);
    }

    private static Set<ComponentQuality.TestedOn> testsPassed(SharedModel model) {
        return model.diagnostics().componentQuality().stream()
                .filter(ComponentQuality::shared)
                .map(ComponentQuality::testedOn)
                .collect(Collectors.toSet());
    }

    private EvokedPlots plotsOf(EvokedResponses responses) {
        if (!recordings.isEmpty()) {
            try (Views views = Views.of(recordings)) {
                model.transformEach(views, responses);
            }
        }
        return new EvokedPlots(responses, recordings.size());
    }

    private static String size(FitFacts fit) {
        return String.join(
                " · ",
                Words.count(fit.views(), "subject"),
                fit.channelRange(),
                Words.count(fit.diagnostics().samples(), "sample"),
                Words.count(fit.components(), "component"));
    }
}
