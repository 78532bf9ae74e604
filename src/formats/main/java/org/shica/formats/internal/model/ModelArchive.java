package org.shica.formats.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.Evidence;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.internal.numpy.NpyHeader;
import org.shica.formats.internal.numpy.ZipDirectory;
import org.shica.formats.internal.numpy.ZipMember;
import org.shica.formats.internal.signal.StoredArray;
import org.shica.formats.internal.signal.Values;
import org.shica.formats.space.Space;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.SourceModel;
import org.shica.internal.model.FitRecord;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.Latency;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.ViewModel;

/** Reads what {@link ModelWriter} wrote, and checks every checksum and shape on the way. */
public final class ModelArchive {
    /** Stands for an axis of any length. */
    private static final int ANY = -1;

    private final Path file;
    private final Map<String, ZipMember> members = new HashMap<>();
    private final JsonObject manifest;

    /** Reads the manifest, upgrades an older version and refuses a newer one. */
    public ModelArchive(Path file) {
        this.file = file;
        ZipDirectory.read(file).forEach(member -> members.put(member.key(), member));
        manifest = readManifest();
        long version = manifest.integer("format_version");
        if (version > ModelWriter.VERSION) {
            throw new InvalidInputException(
                    file + " has format version " + version + ", from a newer shica; this one reads up to version "
                            + ModelWriter.VERSION + ". Update shica to use the model.");
        }
        ManifestUpgrade.apply(
                manifest, () -> matrix("table_" + Evidence.PAIR_FLAGGED.key(), components(), components()));
    }

    /** Returns p. */
    public int components() {
        return count(manifest, "components");
    }

    /** Returns the number of samples fitted. */
    public long samples() {
        return manifest.integer("samples");
    }

    /** Returns whether the training sources are inside. */
    public boolean hasSources() {
        return members.containsKey("sources");
    }

    /** Returns the training sources, p × n. */
    public double[][] sources() {
        return finite("sources", components(), count(manifest, "samples")).toArrays();
    }

    /** Returns the model. */
    public SharedModel model() {
        List<JsonObject> entries = manifest.objects("views");
        require(!entries.isEmpty() && components() > 0, "it has no views or no components");
        Matrix noise = finite("noise_variance", entries.size(), components());
        require(Arrays.stream(noise.data()).allMatch(variance -> variance >= 0), "a noise variance is negative");
        int[] channels =
                entries.stream().mapToInt(entry -> count(entry, "channels")).toArray();
        List<Space> spaces = SavedSpaces.read(
                file, manifest, channels, key -> finite(key, 1, ANY).data());
        boolean delayed = manifest.bool("has_delays");
        Matrix subjects = delayed ? finite("subject_delays", 1, entries.size()) : new Matrix(1, entries.size());
        Matrix each = delayed
                ? finite("component_delays", entries.size(), components())
                : new Matrix(entries.size(), components());
        require(
                Math.max(Vectors.maxAbs(subjects.data()), Vectors.maxAbs(each.data())) <= samples(),
                "a delay is longer than the recording");
        List<ViewModel> views = IntStream.range(0, entries.size())
                .mapToObj(i -> view(
                        entries.get(i),
                        i,
                        noise.row(i),
                        new Latency(subjects.get(0, i), each.row(i)),
                        new FileOrigin(spaces.get(i), TimeJson.reading(manifest))))
                .toList();
        return new FittedModel(new ModelState(
                views,
                count(manifest, "input_views"),
                sourceModel(),
                manifest.bool("centres_runs"),
                manifest.texts("settings"),
                fitRecord(manifest.object("provenance"))));
    }

    private SourceModel sourceModel() {
        if (members.containsKey("unmixing_error")) {
            Matrix error = finite("unmixing_error", components(), components());
            require(Arrays.stream(error.data()).allMatch(variance -> variance >= 0), "an error variance is negative");
            return new SourceModel.UncertainUnmixing(finite("weighting", 1, 1).get(0, 0), error);
        }
        List<Prior> priors = new ArrayList<>();
        while (manifest.bool("has_densities") && priors.size() < components()) {
            Matrix terms = finite("density_" + priors.size(), 3, ANY);
            require(terms.columns() > 0, "a density has no terms");
            priors.add(new Prior(terms.row(0), terms.row(1), terms.row(2)));
        }
        return priors.isEmpty() ? new SourceModel.PlainMean() : new SourceModel.PosteriorMean(priors);
    }

    private JsonObject readManifest() {
        ZipMember member = members.get(ModelWriter.MANIFEST);
        if (member == null) {
            throw new InvalidInputException(file + " is not a shica model: it has no " + ModelWriter.MANIFEST
                    + ". Give the model.npz that a fit wrote.");
        }
        int size = Limits.atMost(file, member.size(), 4 * Limits.HEADER_BYTES, "bytes in its manifest");
        try (ByteReader reader = member.verifiedContent().open()) {
            return Json.parse(
                    new String(reader.bytes(0, size), UTF_8), member.stored().name());
        }
    }

    private ViewModel view(JsonObject entry, int index, double[] noiseVariance, Latency latency, FileOrigin origin) {
        int channels = count(entry, "channels");
        List<String> names = entry.strings("channel_names");
        require(names.isEmpty() || names.size() == channels, "a view has the wrong number of channel names");
        require(count(entry, "input_index") < count(manifest, "input_views"), "a view's index is out of range");
        return new ViewModel(
                entry.string("name"),
                count(entry, "input_index"),
                names,
                finite("mean_" + index, 1, channels).data(),
                finite("unmixing_" + index, components(), channels),
                finite("mixing_" + index, channels, components()),
                noiseVariance,
                latency,
                origin);
    }

    private FitRecord fitRecord(JsonObject fit) {
        Map<Evidence, Matrix> tables = new LinkedHashMap<>();
        for (String name : fit.strings("tables")) {
            Evidence table = Evidence.ofKey(name)
                    .orElseThrow(() -> Failures.damaged(file, "it lists an unknown table, " + name));
            tables.put(table, matrix("table_" + name, ANY, ANY));
        }
        return new FitRecord(
                TimeJson.read(file, manifest),
                fit.bool("converged"),
                count(fit, "iterations"),
                count(fit, "data_passes"),
                fit.number("negative_log_likelihood"),
                Map.of(),
                fit.texts("backend"),
                fit.texts("plan"),
                FindingsJson.findings(fit),
                FindingsJson.quality(fit),
                tables);
    }

    private Matrix finite(String key, int rows, int columns) {
        Matrix matrix = matrix(key, rows, columns);
        require(Arrays.stream(matrix.data()).allMatch(Double::isFinite), key + " holds NaN or infinity");
        return matrix;
    }

    /** A vector is one row. */
    private Matrix matrix(String key, int rows, int columns) {
        ZipMember member = members.get(key);
        if (member == null) {
            throw Failures.damaged(file, "the array " + key + " is missing");
        }
        StoredArray array = NpyHeader.read(member.verifiedContent()).array(key);
        require(
                array.shape().length <= 2
                        && (rows == ANY || array.rows() == rows)
                        && (columns == ANY || array.columns() == columns),
                key + " has the shape " + array.describeShape() + ", which does not fit the manifest");
        return new Matrix((int) array.rows(), (int) array.columns(), Values.of(array));
    }

    private int count(JsonObject object, String key) {
        return Limits.atMost(file, object.integer(key), Integer.MAX_VALUE, key);
    }

    private void require(boolean holds, String otherwise) {
        if (!holds) {
            throw Failures.damaged(file, otherwise);
        }
    }
}
