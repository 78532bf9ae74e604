package org.shica.study.paper;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shica.Covariance;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.study.internal.figure.Axis;
import org.shica.study.internal.figure.Figure;
import org.shica.study.internal.figure.Point;

/** Multiset CCA with and without joint diagonalisation, on population covariances whose two eigenvalues close in. */
final class EigenvalueGap {
    static final String NAME = "eigenvalue-gap";

    private static final List<String> METHODS = List.of("j", "mcca");
    private static final int VIEWS = 3;
    private static final int COMPONENTS = 2;
    private static final int REPEATS = 100;
    private static final double PERTURBATION = 1e-4;
    private static final double[] GAPS = {1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1};

    private EigenvalueGap() {}

    static ExperimentResults run(ExperimentPlan plan) {
        ExperimentResults findings = new ExperimentResults(NAME, ExperimentResults.SIMULATED);
        Figure figure = findings.add(new Figure(
                NAME,
                "Close eigenvalues",
                "Population covariances of 3 subjects and 2 components, perturbed by 0.0001. "
                        + ExperimentPlan.medians(REPEATS),
                Axis.log("gap between the two leading eigenvalues"),
                Axis.log(SeparationExperiment.AMARI),
                plan.sweep(NAME, METHODS, GAPS, REPEATS, (gap, seed) -> trial(plan, gap, seed))
                        .get(0)));
        Point close = figure.first("mcca");
        Point apart = figure.last("mcca");
        findings.claim(
                "Multiset CCA fails once the gap is small next to the perturbation",
                "it separates at a gap of 0.1, and not at 1e-7",
                ExperimentResults.number(apart.value()) + " and " + ExperimentResults.number(close.value()),
                SeparationExperiment.separates(apart) && !SeparationExperiment.separates(close));
        findings.claim(
                "Joint diagonalisation repairs it",
                "ShICA-J separates at every gap",
                "at gap 1e-7: " + ExperimentResults.list(figure.ranking(GAPS[0])),
                figure.curve("j").stream().allMatch(SeparationExperiment::separates));
        return findings;
    }

    private static double[][] trial(ExperimentPlan plan, double gap, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Simulation truth = Simulation.gaussian(VIEWS, COMPONENTS, 1, seed);
        double[][] noise = {noiseFor(2 + gap, random.split()), noiseFor(2, random.split())};
        double[][] matrix = population(truth, noise);
        perturb(matrix, random);
        int[] channels = IntStream.range(0, VIEWS).map(i -> COMPONENTS).toArray();
        Covariance covariance = Covariance.of(matrix, Integer.MAX_VALUE, channels);
        return new double[][] {
            METHODS.stream()
                    .mapToDouble(method -> Amari.distance(plan.method(method).fit(covariance), truth))
                    .toArray()
        };
    }

    /**
     * Draws a component's noise variances Σ so that its eigenvalue is λ. The eigenvalue equation says that the
     * weights 1 / (λ + (λ − 1) Σ) of the views add up to 1, so it is the weights that are drawn.
     */
    static double[] noiseFor(double eigenvalue, SplittableRandom random) {
        while (true) {
            double[] weights = random.doubles(VIEWS).toArray();
            double total = Arrays.stream(weights).sum();
            double[] noise = Arrays.stream(weights)
                    .map(weight -> (total / weight - eigenvalue) / (eigenvalue - 1))
                    .toArray();
            if (Arrays.stream(noise).allMatch(variance -> variance > 0)) {
                return noise;
            }
        }
    }

    /** Returns the blocks A_i (I + δ_il Σ_i) A_lᵀ, for noise of components × views. */
    static double[][] population(Simulation truth, double[][] noise) {
        double[][] rows = IntStream.range(0, VIEWS)
                .mapToObj(truth::mixing)
                .flatMap(Arrays::stream)
                .toArray(double[][]::new);
        double[][] matrix = new double[rows.length][rows.length];
        for (int j = 0; j < rows.length; j++) {
            for (int k = 0; k < rows.length; k++) {
                boolean sameView = j / COMPONENTS == k / COMPONENTS;
                for (int a = 0; a < COMPONENTS; a++) {
                    matrix[j][k] += rows[j][a] * rows[k][a] * (sameView ? 1 + noise[a][j / COMPONENTS] : 1);
                }
            }
        }
        return matrix;
    }

    /** Adds a random positive definite matrix, so that the sum is still a covariance. */
    private static void perturb(double[][] matrix, SplittableRandom random) {
        Matrix root = Matrix.of(GaussianNoise.normal(matrix.length, matrix.length, random));
        double[][] square = root.timesTransposed(root).toArrays();
        for (int j = 0; j < matrix.length; j++) {
            for (int k = 0; k < matrix.length; k++) {
                matrix[j][k] += PERTURBATION * square[j][k] / matrix.length;
            }
        }
    }
}
