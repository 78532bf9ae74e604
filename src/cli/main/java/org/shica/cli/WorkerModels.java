package org.shica.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.SourceSink;
import org.shica.ViewSink;
import org.shica.Views;
import org.shica.cli.internal.worker.Call;
import org.shica.formats.ModelFile;
import org.shica.formats.ModelSpaces;
import org.shica.formats.OutputFolder;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.internal.model.FindingsJson;
import org.shica.formats.internal.model.ModelWriter;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyWriter;
import org.shica.formats.space.Space;
import org.shica.formats.time.EpochPairing;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;
import org.shica.study.evaluation.EvaluationResult;
import org.shica.study.output.FitOutputs;
import org.shica.study.output.StatisticsOutputs;

/** The estimator's operations. Their files are the caller's: in memory, or in the call's folder. */
final class WorkerModels {
    private final Call call;
    private final WorkerOptions options;

    WorkerModels(Call call) {
        this(call, List.of());
    }

    WorkerModels(Call call, List<Option<?>> own) {
        this.call = call;
        this.options = WorkerOptions.of(call, own);
    }

    Map<String, @Nullable Object> count() {
        try (Study study = input().open()) {
            return Json.object("samples", call.views(study).samples());
        }
    }

    Map<String, @Nullable Object> fit() {
        // Bare arrays have nothing to pick or line up, and a small fit costs less than those steps.
        if (call.request().has("bare")
                && ReadOptions.declaredOptions().stream()
                        .allMatch(option -> option.equals(ReadOptions.LAYOUT)
                                || !call.request().texts("options").containsKey(option.name()))) {
            Views views = call.bareViews();
            return fitted(views, List.of(), 0);
        }
        long started = System.nanoTime();
        try (Study study = input().open();
                Views views = call.views(study)) {
            double secondsToOpen = (System.nanoTime() - started) / 1e9;
            Map<String, @Nullable Object> result = fitted(views, findings(call), secondsToOpen);
            result.put("sensors", WorkerMaps.sensors(study));
            return result;
        }
    }

    private Map<String, @Nullable Object> fitted(Views views, List<Finding> reading, double secondsToOpen) {
        Map<String, @Nullable Object> result = new LinkedHashMap<>();
        FitBackend.here(options.method(), views, (model, sources) -> {
            long started = System.nanoTime();
            write(model, sources, views.samples());
            if (call.request().bool("verbose")) {
                FitResults.summarise(model, call.console());
            }
            result.putAll(described(model, reading, secondsToOpen, (System.nanoTime() - started) / 1e9));
        });
        return result;
    }

    private void write(SharedModel model, Consumer<SourceSink> sources, long samples) {
        if (ModelFile.embeds(model.components(), samples)) {
            double[][] rows = new double[model.components()][(int) samples];
            sources.accept((first, count, mean, variance) -> {
                for (int a = 0; a < rows.length; a++) {
                    System.arraycopy(mean, a * count, rows[a], (int) first, count);
                }
            });
            save(model, rows, call.file("model"));
        } else {
            try (NpyWriter file = NpyWriter.create(call.file("sources"), model.components(), samples)) {
                sources.accept(file);
            }
            save(model, new double[0][], call.file("model"));
        }
    }

    Map<String, @Nullable Object> load() {
        SharedModel model = ModelFile.load(call.locate(Path.of(call.request().string("path"))));
        Map<String, String> changed = new LinkedHashMap<>(model.settings());
        Map<String, String> defaults = Methods.resolved(Settings.of(
                        Map.of("method", Settings.of(model.settings()).get(Settings.METHOD))))
                .asMap();
        changed.entrySet()
                .removeIf(option ->
                        !option.getKey().equals("method") && option.getValue().equals(defaults.get(option.getKey())));
        changed.putAll(ReadOptions.defaults().asInFitOf(model).timeOptions());
        Map<String, @Nullable Object> result = described(model, List.of(), 0, 0);
        result.put("changed", changed);
        return result;
    }

    Map<String, @Nullable Object> transform() {
        return applying(service -> {
            warnOfAveraging(service.study());
            service.transform(
                    call.indices("from"),
                    call.file("sources"),
                    call.hasFile("variance") ? call.file("variance") : null);
            return Json.object();
        });
    }

    /** Writes the recordings' components side by side, and returns their lengths. */
    Map<String, @Nullable Object> transformEach() {
        return applying(open(input().eachOnItsOwn()), service -> {
            int[] from = call.indices("from");
            long[] starts = new long[service.views().count()];
            List<Long> lengths = new ArrayList<>();
            long total = 0;
            for (int recording : service.matchEach(from).inputs()) {
                starts[recording] = total;
                lengths.add(service.samples(recording));
                total += service.samples(recording);
            }
            int components = service.model().components();
            try (NpyWriter file = NpyWriter.create(call.file("sources"), components, total)) {
                ViewSink writing =
                        (k, first, samples, values) -> file.write(0, components, starts[k] + first, samples, values);
                service.model().transformEach(service.views(), writing, from);
            }
            return Json.object("lengths", lengths);
        });
    }

    Map<String, @Nullable Object> predict() {
        return applying(service -> {
            warnOfAveraging(service.study());
            service.predict((int) call.request().integer("target"), call.indices("from"), call.file("prediction"));
            return Json.object();
        });
    }

    Map<String, @Nullable Object> score() {
        return applying(service -> Json.object("r2", service.score()));
    }

    Map<String, @Nullable Object> report() {
        JsonObject given = call.request().object("seconds");
        Map<String, Double> seconds = new LinkedHashMap<>();
        given.map().keySet().forEach(stage -> seconds.put(stage, given.number(stage)));
        return applying(service -> {
            service.report(seconds, call.file("page"), call.file("sources"));
            return Json.object();
        });
    }

    Map<String, @Nullable Object> stats() {
        for (Option<?> option : Shica.declaredOptions()) {
            if (call.request().object("arguments").has(option.name())) {
                throw new InvalidInputException("stats tests the model as it was fitted. Leave out " + option + ".");
            }
        }
        StatsRequest request = new StatsRequest(options.own());
        return applying(request.open(model(), input(), call::views), service -> {
            try (OutputFolder out = StatisticsOutputs.prepare(folder(), false)) {
                service.stats(request, out);
            }
            return Json.object();
        });
    }

    Map<String, @Nullable Object> evaluate() {
        EvaluationResult result =
                new EvaluateRequest(options.own(), options.method()).run(input(), folder(), false, true);
        return withFindings(Json.object("converged", result.converged()), findings(call));
    }

    Map<String, @Nullable Object> addView() {
        SharedModel model = model();
        try (Study study = input().openAlongside(model)) {
            warnOfVoxelOrder(model, study);
            double[][] sources = Npy.read(call.file("sources")).matrix();
            SharedModel larger = ModelService.enlarged(model, study, sources);
            save(
                    larger,
                    ModelFile.embeds(sources.length, sources[0].length) ? sources : new double[0][],
                    call.file("larger"));
            Map<String, @Nullable Object> result = described(larger, findings(call), 0, 0);
            result.put("sensors", WorkerMaps.sensors(study));
            return result;
        }
    }

    private Map<String, @Nullable Object> applying(Function<ModelService, Map<String, @Nullable Object>> work) {
        return applying(open(input()), work);
    }

    private Map<String, @Nullable Object> applying(
            ModelService service, Function<ModelService, Map<String, @Nullable Object>> work) {
        try (service) {
            warnOfVoxelOrder(service.model(), service.study());
            return withFindings(work.apply(service), findings(call));
        }
    }

    private ModelService open(Input input) {
        return ModelService.open(model(), input, call::views);
    }

    private SharedModel model() {
        return ModelFile.load(call.file("model")).using(options.resources());
    }

    private Input input() {
        return options.input(call, UnaryOperator.identity());
    }

    private Path folder() {
        return Path.of(call.request().string("folder"));
    }

    private static void save(SharedModel model, double[][] sources, Path file) {
        try {
            ModelWriter.write(file, model, sources);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The command notes every option that it repeats, but Python shows no notes. */
    private void warnOfAveraging(Study study) {
        if (study.options().find(ReadOptions.EPOCHS).equals(Optional.of(EpochPairing.AVERAGE))
                && study.storedTimeline(0).segments().size()
                        > study.sources().get(0).info().timeline().segments().size()) {
            call.console()
                    .warn("The epochs were averaged by condition, as option 'epochs=average' asks. For single trials,"
                            + " call get_sources, apply or transform_each.");
        }
    }

    private void warnOfVoxelOrder(SharedModel model, Study study) {
        if (study.descriptions().get(0).space() instanceof Space.Voxels
                && ModelSpaces.of(model).spaces().stream().allMatch(Space.Channels.class::isInstance)) {
            call.console()
                    .warn(
                            "The model does not know its channels' voxels, so those of the images were taken with x fastest."
                                    + " If it was fitted to arrays from nilearn, whose order differs, give such arrays.");
        }
    }

    /** Returns the call's warnings so far. */
    static List<Finding> findings(Call call) {
        return call.console().warnings();
    }

    private static Map<String, @Nullable Object> described(
            SharedModel model, List<Finding> reading, double toRead, double toWrite) {
        Map<String, @Nullable Object> summary = FitOutputs.of(model, sink -> {})
                .readSeconds(toRead)
                .writeSeconds(toWrite)
                .summary();
        // fit.json leaves out a large table.
        summary.put("component_delays", model.componentDelays());
        summary.put(
                "segments",
                model.diagnostics().timeline().segments().stream()
                        .map(one -> List.of(one.samples(), one.start()))
                        .toList());
        return withFindings(
                summary,
                Stream.concat(reading.stream(), model.diagnostics().findings().stream())
                        .distinct()
                        .toList());
    }

    static Map<String, @Nullable Object> withFindings(Map<String, @Nullable Object> result, List<Finding> all) {
        result.put("findings", all.stream().map(FindingsJson::of).toList());
        return result;
    }
}
