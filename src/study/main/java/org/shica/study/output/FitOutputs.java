package org.shica.study.output;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.Option;
import org.shica.SharedModel;
import org.shica.SourceSink;
import org.shica.Timeline;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.formats.ModelFile;
import org.shica.formats.OutputFolder;
import org.shica.formats.SourcesFile;
import org.shica.formats.Study;
import org.shica.formats.ViewDescription;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.json.Json;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyWriter;
import org.shica.internal.model.ViewMatching;
import org.shica.simulation.Simulation;
import org.shica.study.report.internal.fit.FitReport;
import org.shica.study.report.internal.maps.ViewMaps;

/**
 * What {@code shica fit} writes: sources.npy, model.npz, fit.json, report.html and, on request, maps and the sources in
 * other formats. The sources are computed once, block by block. Immutable: each setter returns a copy.
 *
 * <pre>{@code
 * try (OutputFolder out = FitOutputs.prepare(folder, false)) {
 *     FitOutputs.of(Shica.auto().fit(views), views).writeTo(out);
 *     out.commit();
 * }
 * }</pre>
 */
public final class FitOutputs {
    private static final String SOURCES = "sources.npy";
    private static final String MODEL = ModelFile.NAME;
    private static final String SUMMARY = "fit.json";
    private static final String REPORT = "report.html";
    private static final String CSV = "sources.csv";
    private static final String TIMES = "sources-times.csv";
    private static final String MAT = "sources.mat";

    /** What the files that a fit writes on request have near their start. */
    private static final Map<String, String> SIGNATURES = Map.of(
            CSV,
            "component_0",
            TIMES,
            "time,run,epoch,condition",
            MAT,
            "written by shica",
            REPORT,
            "content=\"default-src 'none';");

    private final SharedModel model;
    private final Consumer<SourceSink> sources;
    private List<ViewDescription> descriptions = List.of();
    private List<ViewSource> recordings = List.of();

    private List<Finding> findings = List.of();
    private @Nullable Simulation truth;
    private double readSeconds;
    private double writeSeconds;
    private boolean report = true;
    private boolean maps;
    private boolean csv;
    private boolean mat;

    private FitOutputs(SharedModel model, Consumer<SourceSink> sources) {
        this.model = model;
        this.sources = sources;
    }

    /** Makes sure, before the fit, that its results can be written to a folder. The caller commits and closes it. */
    public static OutputFolder prepare(Path folder, boolean overwrite) {
        // A file that this fit may not write again is removed only if a fit wrote it.
        Stream<String> optional =
                SIGNATURES.keySet().stream().sorted().filter(name -> !overwrite || isFromAFit(folder, name));
        return OutputFolder.prepare(
                folder,
                overwrite,
                Stream.concat(Stream.of(SOURCES, MODEL, SUMMARY, MapFiles.FOLDER), optional)
                        .toArray(String[]::new));
    }

    private static boolean isFromAFit(Path folder, String name) {
        try (InputStream in = Files.newInputStream(folder.resolve(name))) {
            return Files.exists(folder.resolve(MODEL))
                    && new String(in.readNBytes(1024), StandardCharsets.ISO_8859_1).contains(SIGNATURES.get(name));
        } catch (IOException notThere) {
            return false;
        }
    }

    /** Takes the sources from the views that the model was fitted to, which must stay open until they are written. */
    public static FitOutputs of(SharedModel model, Views views) {
        FitOutputs outputs = of(model, sink -> model.trainingSources(views, sink));
        List<String> names =
                views.sources().stream().map(view -> view.info().name()).toList();
        outputs.recordings = ViewMaps.asAtFit(
                model, views.sources(), ViewMatching.of(model, names).inputs());
        return outputs;
    }

    /** Takes the sources from a function, which is called once and must feed its sink every training sample in order. */
    public static FitOutputs of(SharedModel model, Consumer<SourceSink> sources) {
        return new FitOutputs(model, sources);
    }

    /** Uses what the files say: sensor positions and types, and voxel grids. */
    public FitOutputs study(Study study) {
        FitOutputs copy = descriptions(study.descriptions());
        copy.recordings = study.sources();
        return copy;
    }

    /** Does the same for a study whose subject {@code inputs[i]} is the model's view i. */
    public FitOutputs study(Study study, int[] inputs) {
        FitOutputs copy = descriptions(ViewMaps.asAtFit(model, study.descriptions(), inputs));
        copy.recordings = ViewMaps.asAtFit(model, study.sources(), inputs);
        return copy;
    }

    /** Does the same where no study is open, from one description for each view that was given to the fit. */
    public FitOutputs descriptions(List<ViewDescription> views) {
        FitOutputs copy = copy();
        copy.descriptions = List.copyOf(views);
        return copy;
    }

    /** Adds the time that the caller spent reading before the fit to the fit's "read" and "total" times. */
    public FitOutputs readSeconds(double seconds) {
        FitOutputs copy = copy();
        copy.readSeconds = seconds;
        return copy;
    }

    /** Does the same for the time spent on the results, as "write". {@link #writeTo} times its own. */
    public FitOutputs writeSeconds(double seconds) {
        FitOutputs copy = copy();
        copy.writeSeconds = seconds;
        return copy;
    }

    /** Sets the caller's findings, which are listed before the fit's own. */
    public FitOutputs findings(List<Finding> own) {
        FitOutputs copy = copy();
        copy.findings = List.copyOf(own);
        return copy;
    }

    /** Sets whether to write report.html. It is written by default. */
    public FitOutputs report(boolean wanted) {
        FitOutputs copy = copy();
        copy.report = wanted;
        return copy;
    }

    /** Sets whether to write each view's spatial maps, and the group's, into maps/ in the input's own space. */
    public FitOutputs maps(boolean wanted) {
        FitOutputs copy = copy();
        copy.maps = wanted;
        return copy;
    }

    /** Sets whether to write sources.csv, and beside it sources-times.csv if the views have a rate or runs. */
    public FitOutputs sourcesAsCsv(boolean wanted) {
        FitOutputs copy = copy();
        copy.csv = wanted;
        return copy;
    }

    /** Sets whether to write sources.mat. */
    public FitOutputs sourcesAsMat(boolean wanted) {
        FitOutputs copy = copy();
        copy.mat = wanted;
        return copy;
    }

    /** Compares the fit with the simulation that it was fitted to, whose sources must fit in memory. */
    public FitOutputs truth(Simulation simulation) {
        FitOutputs copy = copy();
        copy.truth = simulation;
        return copy;
    }

    /** Writes the files. They appear when the caller commits the folder. */
    public void writeTo(OutputFolder out) {
        long started = System.nanoTime();
        long values = model.components() * model.diagnostics().samples();
        out.requireSpace(Double.BYTES * values * (1 + (csv ? 2 : 0) + (mat ? 1 : 0)));
        if (report) {
            FitReport page = new FitReport(model, fittedRecordings(), truth);
            writeSources(out, page);
            out.write(REPORT, file -> write(page, file, seconds()));
        } else {
            writeSources(out, (first, samples, mean, variance) -> {});
        }
        writeModel(out);

        if (maps) {
            MapFiles.write(out, viewMaps());
        }
        if (csv) {
            SourcesFile.toCsv(out.file(SOURCES), out.file(CSV));
            Timeline timeline = model.diagnostics().timeline();
            if (timeline.hasRate() || timeline.segments().size() > 1) {
                SourcesFile.timesToCsv(timeline, out.file(TIMES));
            }
        }
        if (mat) {
            SourcesFile.toMat(out.file(SOURCES), out.file(MAT));
        }
        Json.write(
                out.file(SUMMARY),
                writeSeconds(writeSeconds + (System.nanoTime() - started) / 1e9).summary());
    }

    /**
     * Writes the report alone.
     *
     * @param seconds the times to show, which a loaded model does not know
     * @param listener takes the sources too
     */
    public void writeReport(Path file, Map<String, Double> seconds, SourceSink listener) {
        FitReport page = new FitReport(model, fittedRecordings(), truth);
        feed(listener, page);
        try {
            write(page, file, seconds);
        } catch (IOException e) {
            throw Failures.writing(file, e);
        }
    }

    /** Returns the content of fit.json, as maps, lists, arrays and plain values. */
    public Map<String, @Nullable Object> summary() {
        return FitSummary.of(model, seconds(), allFindings(), truth);
    }

    private void writeSources(OutputFolder out, SourceSink listener) {
        long length = model.diagnostics().samples();
        try (NpyWriter file = NpyWriter.create(out.file(SOURCES), model.components(), length)) {
            feed(file, listener);
        }
    }

    private void feed(SourceSink one, SourceSink other) {
        sources.accept((first, samples, mean, variance) -> {
            one.accept(first, samples, mean, variance);
            other.accept(first, samples, mean, variance);
        });
    }

    private void write(FitReport page, Path file, Map<String, Double> seconds) throws IOException {
        ViewMaps underlaid =
                recordings.isEmpty() ? viewMaps() : viewMaps().withAnatomyOf(recordings.get(model.inputIndex(0)));
        page.write(file, underlaid, seconds, allFindings());
    }

    /** Returns those of the model's views, in its order, or none. */
    private List<ViewSource> fittedRecordings() {
        return IntStream.range(0, recordings.isEmpty() ? 0 : model.views())
                .mapToObj(view -> recordings.get(model.inputIndex(view)))
                .toList();
    }

    private ViewMaps viewMaps() {
        return new ViewMaps(
                model,
                descriptions,
                recordings.stream().map(view -> view.info().channelTypes()).toList());
    }

    private void writeModel(OutputFolder out) {
        if (ModelFile.embeds(model.components(), model.diagnostics().samples())) {
            ModelFile.save(out.file(MODEL), model, Npy.read(out.file(SOURCES)).matrix());
        } else {
            ModelFile.save(out.file(MODEL), model);
        }
    }

    private Map<String, Double> seconds() {
        Map<String, Double> fitted = model.diagnostics().seconds();
        Map<String, Double> seconds = new LinkedHashMap<>();
        for (String stage : List.of("read", "covariance", "eigen", "optimise", "total")) {
            boolean includesReading = stage.equals("read") || stage.equals("total");
            seconds.put(stage, fitted.getOrDefault(stage, 0.0) + (includesReading ? readSeconds : 0));
        }
        if (writeSeconds > 0) {
            seconds.put("write", writeSeconds);
            seconds.merge("total", writeSeconds, Double::sum);
        }
        fitted.forEach(seconds::putIfAbsent);
        return seconds;
    }

    /** These are the command's files, so they name its flags. */
    private List<Finding> allFindings() {
        return Stream.concat(findings.stream(), model.diagnostics().findings().stream())
                .map(found ->
                        new Finding(found.code(), Option.asFlags(found.text()), found.views(), found.components()))
                .distinct()
                .toList();
    }

    private FitOutputs copy() {
        FitOutputs copy = new FitOutputs(model, sources);
        copy.descriptions = descriptions;
        copy.recordings = recordings;
        copy.findings = findings;
        copy.truth = truth;
        copy.readSeconds = readSeconds;
        copy.writeSeconds = writeSeconds;
        copy.report = report;
        copy.maps = maps;
        copy.csv = csv;
        copy.mat = mat;
        return copy;
    }
}
