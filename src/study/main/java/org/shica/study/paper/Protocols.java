package org.shica.study.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.Reduction;
import org.shica.Shica;
import org.shica.Standardization;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;
import org.shica.study.evaluation.Evaluation;
import org.shica.study.evaluation.MethodScores;
import org.shica.study.evaluation.Score;
import org.shica.study.internal.figure.Axis;
import org.shica.study.internal.figure.Figure;
import org.shica.study.internal.figure.Point;
import org.shica.study.internal.statistics.ComponentDistance;
import org.shica.study.internal.statistics.Descriptives;

/** The paper's protocols for real recordings: left-out subject, time-segment matching and split-half stability. */
final class Protocols {
    static final String FMRI = "simulated-fmri";
    static final String MEG = "simulated-meg";
    static final String RECORDINGS = "recordings";

    private static final List<String> METHODS = List.of("ml", "j", "mcca", "mvica", "canica", "groupica", "srm");
    /** The paper's count for its fMRI studies, which a recording gets if it has enough samples for each. */
    private static final int PAPER_COMPONENTS = 20;

    private static final int SAMPLES_PER_COMPONENT = 100;
    private static final int SHORT_STUDY_COMPONENTS = 10;
    private static final Axis COMPONENTS = Axis.linear("components");
    private static final Axis DISTANCE = Axis.linear("distance between halves (lower is better)");

    private Protocols() {}

    /** The size of the paper's sherlock study in subjects and components; far fewer voxels. */
    static ExperimentResults fmri(ExperimentPlan plan) {
        int voxels = plan.choose(200, 2000);
        int samples = plan.choose(500, 1000);
        Simulation truth = halfGaussian(16, 20, samples, 1, 6).sensors(voxels, 10);
        List<Shica> methods = Stream.of("ml", "j", "mvica", "canica", "srm")
                .map(name -> Shica.method(name).components(20).reduction(Reduction.SRM))
                .toList();
        ExperimentResults findings = new ExperimentResults(FMRI, ExperimentResults.SIMULATED);
        String data = "Simulated: 16 subjects, " + voxels + " voxels, " + samples + " samples, 20 components.";
        try (Views views = truth.views()) {
            prediction(
                    findings,
                    FMRI,
                    data,
                    evaluate(plan, FMRI, Evaluation.of(methods).splits(0), views));
        }
        return findings;
    }

    /** The size of the paper's MEG study. Two halves of the trials share the sources, and differ in the noise. */
    static ExperimentResults meg(ExperimentPlan plan) {
        int subjects = plan.choose(30, 100);
        int seeds = plan.choose(2, 10);
        ExperimentPlan.Trial trial = (components, seed) -> {
            Simulation truth =
                    halfGaussian(subjects, (int) components, 500, seed, 3).sensors(SphericalHead.SENSORS, 0);
            return stability(plan, truth, new SplittableRandom(seed));
        };
        ExperimentResults findings = new ExperimentResults(MEG, ExperimentResults.SIMULATED);
        String caption = "Simulated: " + subjects + " subjects, 102 sensors, 500 samples, 10 components, two halves of"
                + " the trials. " + ExperimentPlan.medians(seeds);
        List<Point> points =
                plan.sweep(MEG, METHODS, new double[] {10}, seeds, trial).get(0);
        claimStability(
                findings,
                new Figure(MEG + "-split-half", "Split-half stability", caption, COMPONENTS, DISTANCE, points));
        return findings;
    }

    static ExperimentResults recording(ExperimentPlan plan, String name, Views views) {
        int channels = views.sources().stream()
                .mapToInt(view -> view.info().channels())
                .min()
                .orElseThrow();
        int components = Math.min(
                views.samples() >= PAPER_COMPONENTS * SAMPLES_PER_COMPONENT ? PAPER_COMPONENTS : SHORT_STUDY_COMPONENTS,
                channels);
        List<Shica> methods = METHODS.stream()
                .map(method -> Shica.method(method)
                        .components(components)
                        .standardization(Standardization.CHANNEL)
                        .skipBadViews(true))
                .toList();
        List<MethodScores> scores = evaluate(plan, name, Evaluation.of(methods).splits(plan.choose(3, 20)), views);
        ExperimentResults findings = new ExperimentResults(RECORDINGS, name + " (real)");
        String data = "Real recording: " + name + ", standardised channels, " + components + " components.";
        Figure leftOut = prediction(findings, name, data, scores);
        List<Point> ordered = Stream.of("ml", "j", "canica").map(leftOut::first).toList();
        findings.claim(
                "ShICA-ML predicts better than ShICA-J, and that than CanICA",
                "their means fall in that order",
                ExperimentResults.list(ordered),
                ordered.get(0).value() > ordered.get(1).value()
                        && ordered.get(1).value() > ordered.get(2).value());
        if (scores.get(0).splitHalfDistance().measured()) {
            String caption = data + " Two halves of the subjects. Mean over components, with its 95% interval.";
            List<Point> points = points(scores, MethodScores::splitHalfDistance);
            claimStability(
                    findings,
                    new Figure(name + "-split-half", "Split-half stability", caption, COMPONENTS, DISTANCE, points));
        }
        return findings;
    }

    private static List<MethodScores> evaluate(ExperimentPlan plan, String stage, Evaluation evaluation, Views views) {
        return evaluation
                .resources(plan.resources()
                        .listener((fits, done, total) ->
                                plan.resources().listener().progress(stage, done, total)))
                .run(views)
                .scores();
    }

    private static Simulation halfGaussian(int views, int components, int samples, long seed, double highestNoise) {
        return Simulation.of(views, samples, seed)
                .add(components / 2, SourceKind.GAUSSIAN, 0.5, highestNoise)
                .add(components / 2, SourceKind.LAPLACE, 0.5, highestNoise);
    }

    /** Returns the figure of left-out R². */
    private static Figure prediction(ExperimentResults findings, String name, String data, List<MethodScores> scores) {
        String caption = data + " Mean over subjects, with its 95% interval.";
        Axis r2 = new Axis("R² (higher is better)", false, -1);
        Figure leftOut = new Figure(
                name + "-left-out",
                "Predicting a left-out subject",
                caption,
                COMPONENTS,
                r2,
                points(scores, MethodScores::leftOutR2));
        claimHighest(findings, leftOut, "ShICA-ML predicts a left-out subject best");
        Score matching = scores.get(0).segmentMatching();
        if (matching.measured()) {
            Axis found = Axis.linear("share found (chance: " + ExperimentResults.number(matching.chance()) + ")");
            Figure segments = new Figure(
                    name + "-segments",
                    "Time-segment matching",
                    caption,
                    COMPONENTS,
                    found,
                    points(scores, MethodScores::segmentMatching));
            claimHighest(findings, segments, "ShICA-ML matches time segments best");
        }
        return leftOut;
    }

    private static void claimHighest(ExperimentResults findings, Figure figure, String statement) {
        List<Point> ranking = new ArrayList<>(findings.add(figure).ranking(figure.places()[0]));
        Collections.reverse(ranking);
        findings.claim(
                statement,
                "no method has a higher mean",
                ExperimentResults.list(ranking),
                figure.first("ml").value() >= ranking.get(0).value());
    }

    private static void claimStability(ExperimentResults findings, Figure figure) {
        List<Point> ranking = findings.add(figure).ranking(figure.places()[0]);
        findings.claim(
                "ShICA-ML varies least between halves",
                "lowest distance",
                ExperimentResults.list(ranking),
                ranking.get(0).method().equals("ml"));
    }

    private static List<Point> points(List<MethodScores> scores, Function<MethodScores, Score> measure) {
        return scores.stream()
                .map(method -> {
                    Score score = measure.apply(method);
                    double[] parts = score.parts().stream().mapToDouble(x -> x).toArray();
                    return new Point(
                            method.method(), method.components(), score.value(), score.low(), score.high(), parts);
                })
                .toList();
    }

    private static double[][] stability(ExperimentPlan plan, Simulation truth, SplittableRandom random) {
        try (Views first = halfOfTrials(truth, random);
                Views second = halfOfTrials(truth, random)) {
            double[] distances = METHODS.stream()
                    .map(name -> plan.method(name).components(truth.components()))
                    .map(method -> ComponentDistance.matched(
                            method.fit(first).transform(first),
                            method.fit(second).transform(second)))
                    .mapToDouble(Descriptives::mean)
                    .toArray();
            return new double[][] {distances};
        }
    }

    private static Views halfOfTrials(Simulation truth, SplittableRandom random) {
        double[][] sources = truth.sources();
        double[][][] views = new double[truth.viewCount()][][];
        for (int i = 0; i < views.length; i++) {
            double[][] noisy = Arrays.stream(sources).map(double[]::clone).toArray(double[][]::new);
            double[] deviation = truth.noiseDeviation(i);
            IntStream.range(0, noisy.length).forEach(a -> GaussianNoise.addNoise(noisy[a], deviation[a], random));
            views[i] = Matrix.of(truth.mixing(i)).times(Matrix.of(noisy)).toArrays();
            Arrays.stream(views[i]).forEach(sensor -> GaussianNoise.addNoise(sensor, 1, random));
        }
        return Views.copyOf(views);
    }
}
