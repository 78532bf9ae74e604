package org.shica.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Evidence;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.SourceSink;
import org.shica.ViewSink;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.formats.ModelSpaces;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.formats.ViewDescription;
import org.shica.formats.npy.NpyWriter;
import org.shica.internal.model.ViewMatching;
import org.shica.internal.plan.Phrases;
import org.shica.study.output.EachFiles;
import org.shica.study.output.FitOutputs;
import org.shica.study.output.StatisticsOutputs;
import org.shica.study.stats.StatisticsResult;

/** What the commands and the worker do with a model and recordings, which stay open until it is closed. */
record ModelService(SharedModel model, Study study, Views views, Console console) implements AutoCloseable {
    static ModelService open(SharedModel model, Input input) {
        return open(model, input, study -> Views.of(study.sources()));
    }

    /** Works on the part of the recordings that a function chooses. */
    static ModelService open(SharedModel model, Input input, Function<Study, Views> part) {
        Study study = input.openFor(model);
        return new ModelService(model, study, part.apply(study), input.console());
    }

    /** Returns the model with the one subject of a study. */
    static SharedModel enlarged(SharedModel model, Study study, double[][] sources) {
        if (study.sources().size() != 1) {
            throw new InvalidInputException("The input holds " + study.sources().size()
                    + " subjects, but add-view adds one. Give one subject's recording, and repeat for the next.");
        }
        ModelSpaces.of(model).requireSelected(study.descriptions().get(0));
        return model.addView(study.sources().get(0), sources);
    }

    void transform(int[] from, Path meanFile, @Nullable Path varianceFile) {
        check(ViewMatching.of(model, names(), from));
        int components = model.components();
        try (NpyWriter means = NpyWriter.create(meanFile, components, views.samples());
                NpyWriter variances =
                        varianceFile == null ? null : NpyWriter.create(varianceFile, components, views.samples())) {
            SourceSink both = (first, samples, mean, variance) -> {
                means.write(0, components, first, samples, mean);
                if (variances != null) {
                    variances.write(0, components, first, samples, variance);
                }
            };
            model.transform(views, both, from);
        }
    }

    /** Returns which recording is which subject, in the order in which each one's own components come. */
    ViewMatching matchEach(int[] from) {
        return check(ViewMatching.asGiven(model, names(), from));
    }

    long samples(int recording) {
        return views.source(recording).info().samples();
    }

    /** Writes a file for each subject, and returns how many. */
    int transformEach(int[] from, OutputFolder out) {
        ViewMatching matching = matchEach(from);
        List<Integer> inputs = IntStream.of(matching.inputs()).boxed().toList();
        List<String> files =
                EachFiles.of(matching.views(), inputs.stream().map(names()::get).toList());
        int components = model.components();
        out.requireSpace(inputs.stream().mapToLong(this::samples).sum() * components * Double.BYTES);
        Map<Integer, NpyWriter> open = new HashMap<>();
        try {
            ViewSink writing = (recording, first, samples, values) -> {
                NpyWriter file = open.computeIfAbsent(
                        recording,
                        k -> NpyWriter.create(out.file(files.get(inputs.indexOf(k))), components, samples(k)));
                file.write(0, components, first, samples, values);
                if (first + samples == samples(recording)) {
                    open.remove(recording);
                    file.close();
                }
            };
            model.transformEach(views, writing, from);
        } finally {
            open.values().forEach(NpyWriter::close);
        }
        return files.size();
    }

    void predict(int target, int[] from, Path file) {
        check(ViewMatching.predicting(model, names(), target, from));
        double[][] prediction = model.predict(views, target, from);
        try (NpyWriter writer = NpyWriter.create(file, prediction.length, prediction[0].length)) {
            for (int channel = 0; channel < prediction.length; channel++) {
                writer.write(channel, 1, 0, prediction[channel].length, prediction[channel]);
            }
        }
    }

    double[] score() {
        check(ViewMatching.of(model, names()));
        return model.score(views);
    }

    /** Runs the tests and commits their files. */
    StatisticsResult stats(StatsRequest request, OutputFolder out) {
        check(ViewMatching.of(model, names()));
        StatisticsResult result = StatisticsOutputs.write(request.statistics(model, study, console), study, out);
        out.commit();
        result.warnings().forEach(console::warn);
        return result;
    }

    /**
     * Writes the report of the fit, which these must be the recordings of, and the sources that they give.
     *
     * @param seconds what the fit took, which a saved model does not hold
     */
    void report(Map<String, Double> seconds, Path page, Path sourcesFile) {
        ViewMatching matching = check(ViewMatching.of(model, names()));
        long samples = model.diagnostics().samples();
        if (model.diagnostics()
                .evidence(Evidence.EXPLAINED_VARIANCE)
                .filter(table -> table.length < model.views())
                .isPresent()) {
            throw new InvalidInputException(
                    "A subject was added after the fit, which a report cannot show. Fit all the subjects anew.");
        } else if (matching.views().length < model.views() || views.samples() != samples) {
            throw new InvalidInputException("The model was fitted to " + model.views() + " subjects of " + samples
                    + " samples, but these are " + matching.views().length + " of " + views.samples()
                    + ". Give the data that it was fitted to.");
        }
        try (NpyWriter sources = NpyWriter.create(sourcesFile, model.components(), samples)) {
            FitOutputs.of(model, views)
                    .study(study, matching.inputs())
                    .findings(study.findings())
                    .writeReport(page, seconds, sources);
        }
    }

    @Override
    public void close() {
        views.close();
        study.close();
    }

    /** Refuses recordings that lie elsewhere than their views did, and says which they are if that is not plain. */
    private ViewMatching check(ViewMatching matching) {
        ModelSpaces spaces = ModelSpaces.of(model);
        List<ViewDescription> given = study.descriptions();
        int[] used = matching.views();
        IntStream.range(0, used.length).forEach(k -> spaces.require(used[k], given.get(matching.inputs()[k])));
        if (matching.byName() && given.size() < model.views()) {
            console.note("The names are those of " + given.size() + " of the model's " + model.views() + " subjects: "
                    + Phrases.listed(
                            IntStream.of(used).mapToObj(model::viewName).toList()) + ".");
        } else if (!matching.byName() && given.size() >= model.views()) {
            int last = used.length - 1;
            console.note("The names do not say which subject is which, so they were taken in order: "
                    + given.get(matching.inputs()[last]).name() + " as " + model.viewName(used[last])
                    + ", and so on.");
        }
        return matching;
    }

    private List<String> names() {
        return study.descriptions().stream().map(ViewDescription::name).toList();
    }
}
