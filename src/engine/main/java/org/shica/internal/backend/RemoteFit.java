package org.shica.internal.backend;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.Option;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.ViewSource;
import org.shica.internal.data.AlignmentCheck;
import org.shica.internal.fit.DeclaredGaps;
import org.shica.internal.fit.Duplicates;
import org.shica.internal.fit.Fit;
import org.shica.internal.likelihood.Checkpoint;
import org.shica.internal.method.FitContext;
import org.shica.internal.reduce.PcaReducer;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.Reducer;
import org.shica.internal.reduce.Spectrum;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.runtime.Workers;
import org.shica.internal.settings.Settings;
import org.shica.internal.whitened.LocalData;
import org.shica.internal.whitened.ReducedData;

/** The driver's side of one fit: it reduces from what other machines have summed, and runs the solver. */
public final class RemoteFit {
    private static final int PROBE_SAMPLES = 32;

    private final Settings settings;
    private final Workers workers;
    private final @Nullable Path checkpoint;
    private final Stopwatch clock = new Stopwatch();
    private final List<Finding> findings = new ArrayList<>();
    private final Map<String, String> machines = new LinkedHashMap<>();

    /** Reads one view, on any machine. */
    public interface ViewTask extends Serializable {
        Spectrum run(ViewSource view, int inputIndex, Workers workers);
    }

    /** Starts the clock. */
    public RemoteFit(Map<String, String> options, Resources resources, @Nullable Path checkpoint) {
        settings = check(options);
        workers = new Workers(resources);
        this.checkpoint = checkpoint;
        if (checkpoint != null) {
            Checkpoint.requirePlace(checkpoint);
        }
    }

    /** Refuses the options that need the samples on one machine. */
    public static Settings check(Map<String, String> options) {
        return Fit.remote(Settings.of(options), Set.of(Option.Need.LOCAL_SAMPLES, Option.Need.MISSING_SAMPLES));
    }

    /** Enters a machine's back end in the diagnostics, with why any of its fast paths is off. */
    public void noteMachine(String name, String backend, List<String> notes) {
        machines.put(name, backend);
        notes.forEach(note -> findings.add(Finding.of(Finding.Code.SLOW_BACKEND, "On " + name + ": " + note)));
    }

    /** Reduces views that the back end reads one by one: it runs the task on each, and returns the results in order. */
    public Reduced reduceEach(List<ViewSource> views, Function<ViewTask, List<Spectrum>> runner) {
        AlignmentCheck.require(views);
        DeclaredGaps.refuse(views.stream().map(ViewSource::info).toList(), "a fit on a cluster", "Fit on one machine");
        Settings sent = settings;
        ViewTask task = (view, index, team) -> {
            Spectrum spectrum = PcaReducer.spectrum(view, index, sent, team);
            // The rank needs the eigenvectors, which are better found here than on the driver.
            spectrum.rank();
            return spectrum;
        };
        return clock.time(Stopwatch.Stage.COVARIANCE, () -> PcaReducer.reduce(runner.apply(task), settings));
    }

    /** Reduces views that the back end sums block by block. The heads are their first few samples. */
    public Reduced reduceSums(List<ViewSource> heads, Supplier<ChannelSums> sums) {
        return clock.time(Stopwatch.Stage.COVARIANCE, () -> sums.get().reduce(heads, settings));
    }

    /**
     * Fits whitened views that stay with the back end.
     *
     * @param inputs the views in the order of time, if the driver can read them, and otherwise none
     */
    public SharedModel fit(Reduced reduced, RemoteBlocks blocks, List<ViewSource> inputs) {
        RemoteData data = new RemoteData(blocks, reduced, clock);
        if (reduced.covariance() != null || reduced.views().size() < Reducer.MANY_VIEWS) {
            return solve(
                    new Reduced(
                            reduced.views(),
                            reduced.inputViews(),
                            data.moments().dense(),
                            reduced.findings()),
                    data,
                    inputs);
        }
        Duplicates.refuse(reduced.views(), blocks.head(PROBE_SAMPLES));
        return solve(reduced, data, inputs);
    }

    /**
     * Fits on the driver, if the views came back with their whitened rows, as wide ones do. Passes over those take less
     * time than a cluster takes to start one.
     */
    public Optional<SharedModel> fitIfAtHand(Reduced reduced, List<ViewSource> inputs) {
        if (reduced.views().stream().anyMatch(view -> view.scores() == null)) {
            return Optional.empty();
        }
        try (LocalData data = LocalData.of(reduced, inputs, workers, clock)) {
            return Optional.of(solve(reduced, data, inputs));
        }
    }

    private SharedModel solve(Reduced reduced, ReducedData data, List<ViewSource> inputs) {
        return Fit.of(
                reduced,
                data,
                inputs,
                new FitContext(
                        settings,
                        reduced.views(),
                        reduced.shared(),
                        workers,
                        clock,
                        checkpoint,
                        findings,
                        new LinkedHashMap<>(),
                        machines));
    }
}
