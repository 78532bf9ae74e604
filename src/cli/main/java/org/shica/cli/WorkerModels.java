package org.shica.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.SourceSink;
import org.shica.Views;
import org.shica.cli.internal.worker.Call;
import org.shica.formats.ModelFile;
import org.shica.formats.ModelSpaces;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.model.FindingsJson;
import org.shica.formats.internal.model.ModelWriter;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyWriter;
import org.shica.formats.space.Space;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.LeaveOneOut;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.PredictionError;
import org.shica.study.output.FitOutputs;

/** The estimator's quick operations. They parse no command line, and their files are the caller's, in memory. */
final class WorkerModels {
    private final Call call;
    private final WorkerOptions options;

    WorkerModels(Call call) {
        this.call = call;
        this.options = WorkerOptions.of(call);
    }

    Map<String, @Nullable Object> count() {
        try (Study study = open()) {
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
            return fitted(options.method().fit(views), views, List.of(), 0);
        }
        long started = System.nanoTime();
        try (Study study = open();
                Views views = call.views(study)) {
            double secondsToOpen = (System.nanoTime() - started) / 1e9;
            SharedModel model = options.method().fit(views);
            Map<String, @Nullable Object> result = fitted(model, views, findings(study), secondsToOpen);
            result.put("sensors", WorkerMaps.sensors(study));
            return result;
        }
    }

    private Map<String, @Nullable Object> fitted(
            SharedModel model, Views views, List<Finding> reading, double seconds) {
        int components = model.components();
        if (ModelFile.embeds(components, views.samples())) {
            save(model, model.trainingSources(views), call.file("model"));
        } else {
            try (NpyWriter sources = NpyWriter.create(call.file("sources"), components, views.samples())) {
                model.trainingSources(views, sources);
            }
            save(model, new double[0][], call.file("model"));
        }
        if (call.request().bool("verbose")) {
            FitResults.summarise(model, call.console());
        }
        return described(model, reading, seconds);
    }

    Map<String, @Nullable Object> load() {
        SharedModel model = ModelFile.load(call.locate(Path.of(call.request().string("path"))));
        Map<String, String> changed = new LinkedHashMap<>(model.settings());
        changed.entrySet().removeAll(Shica.ml().options().entrySet());
        changed.putAll(ReadOptions.defaults().asInFitOf(model).timeOptions());
        Map<String, @Nullable Object> result = described(model, List.of(), 0);
        result.put("changed", changed);
        return result;
    }

    Map<String, @Nullable Object> transform() {
        SharedModel model = model();
        int components = model.components();
        try (Study study = open(model);
                Views views = call.views(study);
                NpyWriter means = NpyWriter.create(call.file("sources"), components, views.samples());
                NpyWriter variances = call.hasFile("variance")
                        ? NpyWriter.create(call.file("variance"), components, views.samples())
                        : null) {
            SourceSink both = (first, samples, mean, variance) -> {
                means.write(0, components, first, samples, mean);
                if (variances != null) {
                    variances.write(0, components, first, samples, variance);
                }
            };
            ModelCommand.check(model, study, call.indices("from"), call.console());
            model.transform(views, both, call.indices("from"));
            return withFindings(Json.object(), findings(model, study));
        }
    }

    Map<String, @Nullable Object> predict() {
        SharedModel model = model();
        try (Study study = open(model);
                Views views = call.views(study)) {
            int target = (int) call.request().integer("target");
            ModelCommand.check(model, study, target, call.indices("from"), call.console());
            Npy.write(call.file("prediction"), model.predict(views, target, call.indices("from")));
            return withFindings(Json.object(), findings(model, study));
        }
    }

    /** Gives each view's R² when it is predicted from the others, as {@code evaluate} does on a fold. */
    Map<String, @Nullable Object> score() {
        SharedModel model = model();
        ModelState state = FittedModel.stateOf(model);
        try (Study study = open(model);
                Views views = call.views(study)) {
            ModelCommand.check(model, study, new int[0], call.console());
            List<PredictionError> errors = PredictionError.forEachView(state);
            LeaveOneOut.run(
                    state,
                    views.sources(),
                    new Workers(options.resources()),
                    stretch -> errors.get(stretch.view()).add(stretch));
            double[] r2 = IntStream.range(0, errors.size())
                    .mapToDouble(i -> errors.get(i).r2(state.view(i).mixing()))
                    .toArray();
            return withFindings(Json.object("r2", r2), findings(model, study));
        }
    }

    Map<String, @Nullable Object> addView() {
        SharedModel model = model();
        try (Study study =
                InputOptions.announced(Study.openAlongside(model, call.paths(), reading(model)), call.console())) {
            double[][] sources = Npy.read(call.file("sources")).matrix();
            SharedModel larger = AddViewCommand.enlarged(model, study, sources);
            save(
                    larger,
                    ModelFile.embeds(sources.length, sources[0].length) ? sources : new double[0][],
                    call.file("larger"));
            Map<String, @Nullable Object> result = described(larger, findings(model, study), 0);
            result.put("sensors", WorkerMaps.sensors(study));
            return result;
        }
    }

    private SharedModel model() {
        return ModelFile.load(call.file("model")).using(options.resources());
    }

    private Study open() {
        return InputOptions.open(call.paths(), call.withHeldViews(options.reading()), call.console());
    }

    private Study open(SharedModel model) {
        return InputOptions.open(call.paths(), reading(model), call.console());
    }

    private ReadOptions reading(SharedModel model) {
        return call.withHeldViews(ModelCommand.asInFit(options.reading(), model, call.console()));
    }

    private static void save(SharedModel model, double[][] sources, Path file) {
        try {
            ModelWriter.write(file, model, sources);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<Finding> findings(SharedModel model, Study study) {
        List<Finding> all = new ArrayList<>(findings(study));
        if (study.descriptions().get(0).space() instanceof Space.Voxels
                && ModelSpaces.of(model).spaces().stream().allMatch(Space.Channels.class::isInstance)) {
            all.add(Finding.of(
                    Finding.Code.INPUT,
                    "The model does not know its channels' voxels, so those of the images were taken with x fastest."
                            + " If it was fitted to arrays from nilearn, whose order differs, give such arrays."));
        }
        return all;
    }

    static List<Finding> findings(Study study) {
        return study.warnings().stream()
                .map(text -> Finding.of(Finding.Code.INPUT, text))
                .toList();
    }

    private static Map<String, @Nullable Object> described(SharedModel model, List<Finding> reading, double seconds) {
        Map<String, @Nullable Object> summary =
                FitOutputs.of(model, sink -> {}).readSeconds(seconds).summary();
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
