package org.shica.study.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.methods.Methods;
import org.shica.internal.model.FittedModel;
import org.shica.internal.plan.Settings;
import org.shica.study.internal.statistics.Descriptives;

/** One method's way through an evaluation: its fits, and what they have scored so far. */
final class Candidate {
    private final Shica method;
    private final Views views;
    private final Runnable onFit;
    private final ScoreAccumulator r2;
    private final ScoreAccumulator matching;
    private final int[] foldsFitted;
    private final List<Integer> componentCounts = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private Score stability = Score.UNMEASURED;
    private int fits;
    private int unconverged;
    private double foldSeconds;

    Candidate(Shica method, Views views, Runnable onFit) {
        this.method = method;
        this.views = views;
        this.onFit = onFit;
        r2 = new ScoreAccumulator(views.count());
        matching = new ScoreAccumulator(views.count());
        foldsFitted = new int[views.count()];
    }

    /** Fits on all samples but those of one fold, and scores on those. */
    void holdOut(long from, long to, int segment, Workers workers) {
        long start = System.nanoTime();
        SharedModel model = fit(method, views.excluding(from, to), "Without samples " + from + " to " + (to - 1));
        foldSeconds += (System.nanoTime() - start) / 1e9;
        if (componentCounts.isEmpty()) {
            // The other folds' findings would repeat these with other numbers.
            model.diagnostics().findings().stream()
                    .filter(finding -> finding.code() != Finding.Code.BAD_SPANS)
                    // A verdict on one fold's components says nothing of the method's scores.
                    .filter(finding -> finding.code() != Finding.Code.CHANCE_AGREEMENT)
                    .forEach(finding ->
                            (finding.severity() == Finding.Severity.NOTE ? notes : warnings).add(finding.text()));
        }
        componentCounts.add(model.components());
        IntStream.range(0, model.views()).forEach(i -> foldsFitted[model.inputIndex(i)]++);
        try {
            FoldScorer.score(FittedModel.stateOf(model), views.slice(from, to), segment, workers, r2, matching);
        } catch (InvalidInputException refusal) {
            throw explained(method, "Samples " + from + " to " + (to - 1) + " cannot be scored. ", refusal);
        }
    }

    void splitViews(int splits, Workers workers) {
        int[] sound = IntStream.range(0, views.count())
                .filter(i -> foldsFitted[i] == componentCounts.size())
                .toArray();
        if (sound.length < SplitHalf.MIN_VIEWS) {
            warnings.add("Split-half stability needs " + SplitHalf.MIN_VIEWS + " subjects, and there are "
                    + sound.length + ". It was not measured.");
            return;
        }
        Shica fixed = method.components(components());
        try {
            stability = new SplitHalf(half -> counted(fixed.fit(half)), onFit, workers)
                    .score(views.select(sound), components(), splits);
        } catch (InvalidInputException refusal) {
            // The folds have shown that the study is sound. Half of a design with gaps may still fall apart.
            warnings.add("Split-half stability was not measured, since half of the subjects cannot be fitted. "
                    + refusal.getMessage());
        }
    }

    boolean scored(int view) {
        return foldsFitted[view] > 0;
    }

    MethodScores scores(int[] scoredViews) {
        return new MethodScores(
                name(),
                components(),
                method.options(),
                r2.score(scoredViews),
                matching.score(scoredViews),
                stability,
                unconverged == 0,
                foldSeconds / componentCounts.size());
    }

    List<String> notes() {
        return notes;
    }

    List<String> warnings() {
        List<String> all = new ArrayList<>(warnings);
        if (unconverged > 0) {
            all.add(unconverged + " of " + fits
                    + " fits did not converge. Raise option 'max-iterations', or use fewer components.");
        }
        if (componentCounts.stream().distinct().count() > 1) {
            all.add("The folds chose different numbers of components: " + componentCounts + ".");
        }
        for (int i = 0; i < foldsFitted.length; i++) {
            if (scored(i) && foldsFitted[i] < componentCounts.size()) {
                all.add(views.source(i).info().name() + " was scored in only " + foldsFitted[i]
                        + " of the folds: in the others it had no signal to learn from.");
            }
        }
        return all;
    }

    String label() {
        return name() + " (p = " + components() + ")";
    }

    private String name() {
        return Methods.resolved(Settings.of(method.options())).get(Settings.METHOD);
    }

    private int components() {
        return (int)
                Descriptives.median(componentCounts.stream().mapToDouble(p -> p).toArray());
    }

    private SharedModel fit(Shica settings, Views part, String which) {
        try {
            return counted(settings.fit(part));
        } catch (InvalidInputException refusal) {
            throw explained(settings, which + ", the study cannot be fitted. ", refusal);
        }
    }

    private SharedModel counted(SharedModel model) {
        fits++;
        unconverged += model.diagnostics().converged() ? 0 : 1;
        onFit.run();
        return model;
    }

    /** If the whole study is at fault, its own error counts the samples as the user's files do. */
    private InvalidInputException explained(Shica settings, String context, InvalidInputException refusal) {
        settings.maxIterations(1).fit(views);
        return new InvalidInputException(context + refusal.getMessage(), refusal);
    }
}
