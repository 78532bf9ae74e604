package org.shica.spark.internal.files;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.shica.SharedModel;
import org.shica.Views;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.runtime.Owner;
import org.shica.spark.internal.blocks.DistributedData;
import org.shica.spark.internal.blocks.DistributedFit;
import org.shica.study.output.FitOutputs;

/** Reduces each subject's files in a task of its own, and then fits. */
public final class FileFit {
    private FileFit() {}

    /**
     * Fits a study that the driver has opened from these inputs.
     *
     * @param result takes the model, and its outputs, which can be written during the call
     */
    public static void run(
            Study study,
            List<Path> inputs,
            ReadOptions options,
            DistributedFit fit,
            BiConsumer<SharedModel, FitOutputs> result) {
        List<ViewFiles> files = ViewFiles.of(study, inputs, options);
        Reduced reduced = fit.driver()
                .reduceEach(
                        study.sources(),
                        task -> fit.cluster().each(files, (view, workers) -> {
                            try (Owner owner = new Owner()) {
                                return task.run(view.open(owner), view.index(), workers);
                            }
                        }));
        Optional<SharedModel> here = fit.driver().fitIfAtHand(reduced, study.sources());
        if (here.isPresent()) {
            result.accept(here.get(), FitOutputs.of(here.get(), Views.of(study.sources())));
            return;
        }
        try (DistributedData data = fit.cache(Regrouping.tiles(fit.cluster(), files, reduced), reduced)) {
            SharedModel model = fit.optimise(data, study.sources());
            WhitenedSources sources = new WhitenedSources(model, reduced);
            result.accept(
                    model,
                    FitOutputs.of(
                            model, sink -> sources.fromBlocks(fit.cluster().spark(), data.blocks(), sink)));
        }
    }
}
