package org.shica.spark.internal.files;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.shica.SharedModel;
import org.shica.SourceSink;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.internal.data.AlignmentCheck;
import org.shica.internal.fit.DeclaredGaps;
import org.shica.internal.model.FittedModel;
import org.shica.internal.reduce.PcaReducer;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.Spectrum;
import org.shica.internal.runtime.Owner;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.settings.Settings;
import org.shica.internal.whitened.LocalData;
import org.shica.spark.internal.blocks.DistributedData;
import org.shica.spark.internal.blocks.DistributedFit;

/** Reduces each subject's files in a task of its own, and then fits. */
public final class FileFit {
    private FileFit() {}

    /**
     * Fits a study that the driver has opened from these inputs.
     *
     * @param result takes the model, and a function that feeds a sink the training sources, valid during the call
     */
    public static void run(
            Study study,
            List<Path> inputs,
            ReadOptions options,
            DistributedFit fit,
            BiConsumer<SharedModel, Consumer<SourceSink>> result) {
        AlignmentCheck.require(study.sources());
        DeclaredGaps.refuse(
                study.sources().stream().map(ViewSource::info).toList(), "a fit on a cluster", "Fit on one machine");
        List<ViewFiles> files = ViewFiles.of(study, inputs, options);
        Reduced reduced = fit.clock().time(Stopwatch.Stage.COVARIANCE, () -> reduce(files, fit));
        // Wide views come back with their whitened rows, which are smaller than their axes. Passes over them take less
        // time on the driver than Spark takes to start a job.
        if (reduced.views().stream().allMatch(view -> view.scores() != null)) {
            try (LocalData data = LocalData.of(reduced, study.sources(), fit.workers(), fit.clock())) {
                SharedModel model = fit.optimise(reduced, data, study.sources());
                result.accept(model, sink -> FittedModel.trainingSources(model, Views.of(study.sources()), sink));
            }
            return;
        }
        try (DistributedData data = fit.cache(Regrouping.tiles(fit.cluster(), files, reduced), reduced)) {
            SharedModel model = fit.optimise(data, study.sources());
            WhitenedSources sources = new WhitenedSources(model, reduced);
            result.accept(model, sink -> sources.fromBlocks(fit.cluster().spark(), data.blocks(), sink));
        }
    }

    private static Reduced reduce(List<ViewFiles> files, DistributedFit fit) {
        Settings settings = fit.settings();
        List<Spectrum> spectra = fit.cluster().each(files, (view, workers) -> {
            try (Owner owner = new Owner()) {
                Spectrum spectrum = PcaReducer.spectrum(view.open(owner), view.index(), settings, workers);
                // The rank needs the eigenvectors, which are better found here than on the driver.
                spectrum.rank();
                return spectrum;
            }
        });
        return PcaReducer.reduce(spectra, settings);
    }
}
