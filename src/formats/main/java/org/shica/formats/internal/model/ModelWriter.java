package org.shica.formats.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Backend;
import org.shica.Evidence;
import org.shica.SharedModel;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.numpy.NpzWriter;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.methods.SourceModel;
import org.shica.internal.model.FitRecord;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.ViewModel;

/** Writes a model file: numbers as arrays, and everything else in the manifest. */
public final class ModelWriter {
    static final int VERSION = 3;
    static final String FORMAT = "shica-model";
    static final String MANIFEST = "manifest.json";

    private ModelWriter() {}

    /** Creates the file. {@code sources} is p × n, or has no rows. */
    public static void write(Path file, SharedModel model, double[][] sources) throws IOException {
        ModelState state = FittedModel.stateOf(model);
        try (NpzWriter npz = new NpzWriter(file)) {
            SavedSpaces spaces = new SavedSpaces(IntStream.range(0, model.views())
                    .mapToObj(i -> FileOrigin.of(model, i).space())
                    .toList());
            npz.addBytes(
                    MANIFEST,
                    Json.text(manifest(state, spaces, FileOrigin.of(model, 0).reading()))
                            .getBytes(UTF_8));
            spaces.addArrays(npz);
            for (int i = 0; i < state.views().size(); i++) {
                ViewModel view = state.views().get(i);
                add(npz, "unmixing_" + i, view.unmixing());
                add(npz, "mixing_" + i, view.mixing());
                npz.add("mean_" + i, new long[] {view.mean().length}, view.mean());
            }
            add(
                    npz,
                    "noise_variance",
                    state.views().stream().map(ViewModel::noiseVariance).toArray(double[][]::new));
            if (!state.views().stream().allMatch(view -> view.latency().isNone())) {
                add(
                        npz,
                        "subject_delays",
                        state.views().stream()
                                .mapToDouble(view -> view.latency().subject())
                                .toArray());
                add(
                        npz,
                        "component_delays",
                        state.views().stream()
                                .map(view -> view.latency().components())
                                .toArray(double[][]::new));
            }
            for (int a = 0; a < state.sources().priors().size(); a++) {
                Prior prior = state.sources().priors().get(a);
                add(npz, "density_" + a, prior.weights(), prior.means(), prior.variances());
            }
            if (state.sources() instanceof SourceModel.UncertainUnmixing sourceModel) {
                add(npz, "unmixing_error", sourceModel.errorVariance());
                npz.add("weighting", new long[] {1}, new double[] {sourceModel.weighting()});
            }
            for (Map.Entry<Evidence, Matrix> table :
                    state.diagnostics().tables().entrySet()) {
                add(npz, "table_" + table.getKey().key(), table.getValue());
            }
            if (sources.length > 0) {
                add(npz, "sources", sources);
            }
        }
    }

    private static Map<String, @Nullable Object> manifest(
            ModelState state, SavedSpaces spaces, Map<String, String> reading) {
        FitRecord fit = state.diagnostics();
        Map<String, @Nullable Object> manifest = Json.object("format", FORMAT, "format_version", VERSION);
        manifest.put("written_by", "shica " + Backend.version());
        manifest.put("components", state.components());
        manifest.put("shared_components", fit.sharedComponents());
        manifest.put("samples", fit.samples());
        manifest.put(TimeJson.KEY, TimeJson.of(fit.timeline(), reading));
        manifest.put("settings", state.settings());
        manifest.put("input_views", state.inputViews());
        manifest.put("centres_runs", state.centresRuns());
        manifest.put(
                "has_delays",
                !state.views().stream().allMatch(view -> view.latency().isNone()));
        manifest.put("has_densities", !state.sources().priors().isEmpty());
        manifest.put("views", state.views().stream().map(ModelWriter::describe).toList());
        manifest.put(SavedSpaces.KEY, spaces.entries());
        manifest.put("provenance", provenance(fit));
        return manifest;
    }

    private static Map<String, @Nullable Object> describe(ViewModel view) {
        Map<String, @Nullable Object> entry = Json.object("name", view.name(), "input_index", view.inputIndex());
        entry.put("channels", view.mean().length);
        entry.put("channel_names", view.channelNames());
        return entry;
    }

    private static Map<String, @Nullable Object> provenance(FitRecord fit) {
        Map<String, @Nullable Object> entry = Json.object("converged", fit.converged(), "iterations", fit.iterations());
        entry.put("data_passes", fit.dataPasses());
        entry.put("negative_log_likelihood", fit.negativeLogLikelihood());
        entry.put("backend", fit.backend());
        entry.put("plan", fit.plan());
        entry.put("findings", fit.findings().stream().map(FindingsJson::of).toList());
        entry.put(
                "component_quality",
                fit.componentQuality().stream().map(FindingsJson::of).toList());
        entry.put("tables", fit.tables().keySet().stream().map(Evidence::key).toList());
        return entry;
    }

    private static void add(NpzWriter npz, String key, Matrix matrix) throws IOException {
        npz.add(key, new long[] {matrix.rows(), matrix.columns()}, matrix.data());
    }

    private static void add(NpzWriter npz, String key, double[]... rows) throws IOException {
        npz.add(key, new long[] {rows.length, rows[0].length}, rows);
    }
}
