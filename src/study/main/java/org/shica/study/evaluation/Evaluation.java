package org.shica.study.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Resources;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;

/**
 * Scores methods on a study by left-out-subject R², time-segment matching and split-half stability. Immutable: each
 * setter returns a copy.
 *
 * <pre>{@code
 * EvaluationResult result = Evaluation.of(Shica.auto(), Shica.ml()).run(views);
 * double r2 = result.scores().get(0).leftOutR2().value();
 * }</pre>
 *
 * <p>Each fold's fit is given the other folds' samples and nothing else, so the means, the scales, the reduction and
 * whatever a fit chooses by itself are all learned without the samples that they are scored on.
 */
public final class Evaluation {
    private static final String STAGE = "Evaluating";

    private final List<Shica> candidates;
    private final int folds;
    private final int segment;
    private final int splits;
    private final Resources resources;

    private Evaluation(List<Shica> candidates, int folds, int segment, int splits, Resources resources) {
        this.candidates = List.copyOf(candidates);
        this.folds = folds;
        this.segment = segment;
        this.splits = splits;
        this.resources = resources;
    }

    /** Compares these methods, each with its own settings. All work within the first one's resources. */
    public static Evaluation of(Shica... candidates) {
        return of(List.of(candidates));
    }

    /** Does what {@link #of(Shica...)} does. */
    public static Evaluation of(List<Shica> candidates) {
        require(!candidates.isEmpty(), "There is no method to evaluate. Give at least one.");
        // An option that the last method refuses should not wait for the others' fits.
        candidates.forEach(method -> Methods.resolved(Settings.of(method.options())));
        return new Evaluation(candidates, 5, 9, 1, candidates.get(0).resources());
    }

    /** Sets the number of folds, 5 by default. Of K folds, fold k holds samples ⌊kn/K⌋ to ⌊(k+1)n/K⌋ − 1. */
    public Evaluation folds(int count) {
        require(count >= 2, "Option 'folds' is " + count + ". Give 2 or more.");
        return new Evaluation(candidates, count, segment, splits, resources);
    }

    /** Sets the length of a matched segment in samples, 9 by default. */
    public Evaluation segment(int samples) {
        int longest = SegmentMatching.MAX_SAMPLES / 2;
        require(
                samples >= 2 && samples <= longest,
                "Option 'segment' is " + samples + ". Give 2 to " + longest + " samples.");
        return new Evaluation(candidates, folds, samples, splits, resources);
    }

    /**
     * Sets how often the views are split in two to measure stability: 1 by default, 0 for not at all. The first split
     * takes every other view, and further ones are shuffled, in the same way for every method and run.
     */
    public Evaluation splits(int count) {
        require(count >= 0, "Option 'splits' is " + count + ". Give 0 or more.");
        return new Evaluation(candidates, folds, segment, count, resources);
    }

    /** Sets the threads, memory, progress listener and cancellation of every fit and of the scoring. */
    public Evaluation resources(Resources newResources) {
        return new Evaluation(candidates, folds, segment, splits, newResources);
    }

    /**
     * Fits each method once for each fold twice for each split, and twice on scrambled data.
     *
     * @throws InvalidInputException if the data or an option is wrong
     */
    public EvaluationResult run(Views views) {
        long samples = views.samples();
        require(
                samples >= 2L * folds,
                "There are " + samples + " samples, too few for " + folds
                        + " folds of two or more. Lower option 'folds'.");
        Workers workers = new Workers(resources);
        long fits = candidates.size() * (folds + SplitHalf.fits(splits));
        AtomicLong done = new AtomicLong();
        workers.report(STAGE, 0, fits);
        Folds cut = new Folds(samples, folds);
        List<Candidate> finished = new ArrayList<>();
        for (Shica method : candidates) {
            Shica silent = method.resources(resources.listener((stage, step, steps) -> {}));
            Candidate candidate =
                    new Candidate(silent, views, () -> workers.report(STAGE, done.incrementAndGet(), fits));
            for (int fold = 0; fold < folds; fold++) {
                candidate.holdOut(cut.span(fold).from(), cut.span(fold).to(), segment, workers);
            }
            if (splits > 0) {
                candidate.splitViews(splits, workers);
            }
            finished.add(candidate);
        }
        if (done.get() < fits) {
            workers.report(STAGE, fits, fits);
        }
        return result(views, finished);
    }

    private EvaluationResult result(Views views, List<Candidate> finished) {
        int[] scored = IntStream.range(0, views.count())
                .filter(i -> finished.stream().anyMatch(candidate -> candidate.scored(i)))
                .toArray();
        List<String> names = Arrays.stream(scored)
                .mapToObj(i -> views.source(i).info().name())
                .toList();
        List<MethodScores> scores =
                finished.stream().map(candidate -> candidate.scores(scored)).toList();
        List<String> warnings = merged(finished, Candidate::warnings);
        if (!scores.get(0).segmentMatching().measured()) {
            warnings.add("No fold holds two whole segments of " + segment
                    + " samples, so time-segment matching was not measured. Lower option 'segment' or option 'folds'.");
        }
        return new EvaluationResult(
                names, views.samples(), folds, segment, scores, warnings, merged(finished, Candidate::notes));
    }

    /** Gives each message once, with the methods that it concerns unless it concerns all. */
    private static List<String> merged(List<Candidate> finished, Function<Candidate, List<String>> messages) {
        Map<String, List<String>> concerned = new LinkedHashMap<>();
        for (Candidate candidate : finished) {
            for (String message : messages.apply(candidate)) {
                concerned.computeIfAbsent(message, text -> new ArrayList<>()).add(candidate.label());
            }
        }
        List<String> merged = new ArrayList<>();
        concerned.forEach((text, labels) ->
                merged.add(labels.size() == finished.size() ? text : String.join(", ", labels) + ": " + text));
        return merged;
    }

    private static void require(boolean valid, String message) {
        if (!valid) {
            throw new InvalidInputException(message);
        }
    }
}
