package org.shica.internal.fit.backend;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.SourceSink;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.RemoteBlocks;
import org.shica.internal.data.rows.RemoteViews;
import org.shica.internal.fit.CleanedFit;
import org.shica.internal.fit.Fit;
import org.shica.internal.fit.Fitted;
import org.shica.internal.model.FittedModel;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;

/** The driver's side of a fit on a cluster, which is the fit that one machine runs. */
public record RemoteFit(
        Map<String, String> options,
        Resources resources,
        @Nullable Path checkpoint) {
    /** Samples that a back end holds as the rows of a table, and not as recordings. */
    public interface Table {
        Executors executors();

        /** Returns the first few samples of each view. */
        List<ViewSource> heads();

        ChannelSums sums();

        /** Returns the whitened views, in single precision if that is asked for. The caller closes them. */
        RemoteBlocks whitened(Reduced reduced, boolean single);
    }

    /** Refuses the options that a table cannot honour. */
    public static void checkForTable(Map<String, String> options) {
        Fit.withoutRecordings(Settings.of(options));
    }

    /**
     * Fits views that were made by {@link RemoteViews#view}.
     *
     * @param result takes the model, and what feeds a sink its training sources during that call
     */
    public void fit(List<ViewSource> views, BiConsumer<SharedModel, Consumer<SourceSink>> result) {
        try (Owner owner = new Owner()) {
            Fitted fitted = CleanedFit.of(views, Settings.of(options), resources, checkpoint, owner);
            SharedModel model = fitted.model();
            result.accept(
                    model,
                    fitted.remoteSources().orElse(sink -> FittedModel.trainingSources(model, Views.of(views), sink)));
        }
    }

    public SharedModel fit(Table table) {
        return Fit.ofTable(
                settings -> table.sums().reduce(table.heads(), settings),
                table::whitened,
                table.executors(),
                Settings.of(options),
                resources,
                checkpoint);
    }
}
