package org.shica.internal.fit.backend;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.shica.InvalidInputException;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.SourceSink;
import org.shica.ViewSource;
import org.shica.internal.data.Stretches;
import org.shica.internal.fit.Fit;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;

/** The driver's side of a fit on a cluster, which is the fit that one machine runs. */
public record RemoteFit(
        Map<String, String> options, Resources resources, Optional<Path> checkpoint, Optional<SharedModel> start) {
    /** Samples that a back end holds as the rows of a table, and not as recordings. */
    public interface Table {
        Scheduler scheduler();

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
     * Fits views that a cluster can open.
     *
     * @param result takes the model, and what feeds a sink its training sources during that call
     */
    public void fit(RemoteExecutors views, BiConsumer<SharedModel, Consumer<SourceSink>> result) {
        Fit.of(workers -> views, new Fit.Request(options, resources, checkpoint, start), result);
    }

    public SharedModel fit(Table table) {
        if (start.isPresent()) {
            throw new InvalidInputException("A fit of a DataFrame cannot start from a model. Fit it from nothing, or"
                    + " fit the recordings themselves, on one machine or with spark-submit.");
        }
        return Fit.ofTable(
                settings -> table.sums().reduce(table.heads(), settings),
                reduced -> (single, owner) -> new RemoteRows(
                        owner.own(table.whitened(reduced, single)),
                        reduced.views().size() * reduced.components(),
                        Stretches.of(0, reduced.samples())),
                table.scheduler()::machines,
                Settings.of(options),
                resources,
                checkpoint.orElse(null));
    }
}
