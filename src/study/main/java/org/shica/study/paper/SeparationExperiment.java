package org.shica.study.paper;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.shica.Views;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;
import org.shica.study.internal.figure.Axis;
import org.shica.study.internal.figure.Figure;
import org.shica.study.internal.figure.Point;

/** How well each method separates Gaussian, non-Gaussian and mixed components. */
final class SeparationExperiment {
    static final String GAUSSIAN = "separation-gaussian";
    static final String LAPLACE = "separation-laplace";
    static final String MIXED = "separation-mixed";
    static final String EXPONENT = "non-gaussianity";
    static final String AMARI = "Amari distance (lower is better)";
    static final int VIEWS = 5;
    static final int COMPONENTS = 4;

    /** The median Amari distance below which a method is said to separate. */
    static final double SEPARATED = 0.01;

    private static final List<String> METHODS = List.of("ml", "j", "mcca", "mvica", "canica");

    @FunctionalInterface
    private interface Case {
        Simulation of(int views, int components, long samples, long seed);
    }

    private SeparationExperiment() {}

    static ExperimentResults gaussian(ExperimentPlan plan) {
        ExperimentResults findings = new ExperimentResults(GAUSSIAN, ExperimentResults.SIMULATED);
        Figure figure =
                findings.add(bySamples(plan, GAUSSIAN, "Gaussian components, diverse noise", Simulation::gaussian));
        findings.claim(
                "Both ShICAs are best",
                "they have the two lowest medians at every n",
                "at n = 1,000: " + ExperimentResults.list(figure.ranking(1e3)),
                Arrays.stream(figure.places())
                        .allMatch(n -> figure.ranking(n).stream()
                                .limit(2)
                                .allMatch(point -> List.of("ml", "j").contains(point.method()))));
        List<Point> three =
                Stream.of("j", "mcca", "mvica").map(m -> figure.at(m, 1e4)).toList();
        findings.claim(
                "Multiset CCA, then MultiViewICA, need far more samples",
                "at n = 10,000 Multiset CCA is over twice ShICA-J, and MultiViewICA is higher still",
                ExperimentResults.list(three),
                three.get(1).value() > 2 * three.get(0).value()
                        && three.get(2).value() > three.get(1).value());
        claimFailure(findings, figure, "CanICA fails", "canica");
        return findings;
    }

    static ExperimentResults laplace(ExperimentPlan plan) {
        ExperimentResults findings = new ExperimentResults(LAPLACE, ExperimentResults.SIMULATED);
        Figure figure = findings.add(bySamples(plan, LAPLACE, "Laplace components, equal noise", Simulation::laplace));
        claimSuccess(findings, figure, "ShICA-ML, MultiViewICA and CanICA separate", "ml", "mvica", "canica");
        claimFailure(findings, figure, "ShICA-J and Multiset CCA fail", "j", "mcca");
        return findings;
    }

    static ExperimentResults mixed(ExperimentPlan plan) {
        ExperimentResults findings = new ExperimentResults(MIXED, ExperimentResults.SIMULATED);
        Figure figure =
                findings.add(bySamples(plan, MIXED, "Two Gaussian and two Laplace components", Simulation::mixed));
        claimSuccess(findings, figure, "ShICA-ML separates", "ml");
        double worst = figure.last("mvica").high();
        findings.claim(
                "MultiViewICA is unreliable",
                "its last decile is above " + SEPARATED + " at n = 100,000",
                ExperimentResults.number(worst) + ", against "
                        + ExperimentResults.number(figure.last("ml").high()) + " for ShICA-ML",
                worst > SEPARATED);
        claimFailure(findings, figure, "The others fail", "j", "mcca", "canica");
        return findings;
    }

    static ExperimentResults nonGaussianity(ExperimentPlan plan) {
        double[] exponents = {0.8, 0.9, 1, 1.1, 1.2};
        int seeds = plan.choose(7, 40);
        ExperimentPlan.Trial trial = (exponent, seed) -> distances(plan, METHODS, powerLaw(exponent, 100_000, seed));
        ExperimentResults findings = new ExperimentResults(EXPONENT, ExperimentResults.SIMULATED);
        Figure figure = findings.add(new Figure(
                EXPONENT,
                "From sub-Gaussian to super-Gaussian components",
                "Simulated: 5 subjects, 4 components, diverse noise, 100,000 samples. " + ExperimentPlan.medians(seeds),
                Axis.linear("exponent α in s = x |x|^(α − 1), x normal"),
                Axis.log(AMARI),
                plan.sweep(EXPONENT, METHODS, exponents, seeds, trial).get(0)));
        List<List<Point>> leaders = Arrays.stream(exponents)
                .mapToObj(exponent -> figure.ranking(exponent).subList(0, 2))
                .toList();
        findings.claim(
                "ShICA-ML is lowest throughout",
                "it has the lowest median at every exponent",
                String.join(
                        "; ",
                        leaders.stream()
                                .map(two -> "at " + two.get(0).x() + ": " + ExperimentResults.list(two))
                                .toList()),
                leaders.stream().allMatch(two -> two.get(0).method().equals("ml")));
        return findings;
    }

    static boolean separates(Point point) {
        return point.value() < SEPARATED;
    }

    static Simulation powerLaw(double exponent, long samples, long seed) {
        return Simulation.of(VIEWS, samples, seed).add(COMPONENTS, SourceKind.power(exponent), 0, 1);
    }

    private static Figure bySamples(ExperimentPlan plan, String name, String title, Case study) {
        double[] samples =
                plan.choose(new double[] {1e2, 1e3, 1e4, 1e5}, new double[] {1e2, 3e2, 1e3, 3e3, 1e4, 3e4, 1e5});
        int seeds = plan.choose(20, 100);
        ExperimentPlan.Trial trial = (n, seed) -> distances(plan, METHODS, study.of(VIEWS, COMPONENTS, (long) n, seed));
        return new Figure(
                name,
                title,
                "Simulated: 5 subjects, 4 components. " + ExperimentPlan.medians(seeds),
                Axis.log("samples"),
                Axis.log(AMARI),
                plan.sweep(name, METHODS, samples, seeds, trial).get(0));
    }

    static double[][] distances(ExperimentPlan plan, List<String> methods, Simulation truth) {
        try (Views views = truth.views()) {
            return new double[][] {
                methods.stream()
                        .mapToDouble(
                                method -> Amari.distance(plan.method(method).fit(views), truth))
                        .toArray()
            };
        }
    }

    private static void claimSuccess(ExperimentResults findings, Figure figure, String statement, String... methods) {
        List<Point> ends = Stream.of(methods).map(figure::last).toList();
        findings.claim(
                statement,
                "median below " + SEPARATED + " at n = 100,000",
                ExperimentResults.list(ends),
                ends.stream().allMatch(SeparationExperiment::separates));
    }

    private static void claimFailure(ExperimentResults findings, Figure figure, String statement, String... methods) {
        List<Point> ends = Stream.of(methods).map(figure::last).toList();
        findings.claim(
                statement,
                "median above " + SEPARATED + " at n = 100,000",
                ExperimentResults.list(ends),
                ends.stream().noneMatch(SeparationExperiment::separates));
    }
}
