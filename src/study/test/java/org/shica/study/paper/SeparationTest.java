package org.shica.study.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.shica.Resources;
import org.shica.simulation.Simulation;
import org.shica.study.internal.figure.Point;

/** Median Amari distances at m = 5, p = 4 and n = 10,000. */
class SeparationTest {
    private static final int SAMPLES = 10_000;
    private static final int FEW_SEEDS = 9;
    private static final int MANY_SEEDS = 200;
    private static final String[] ALL = {"ml", "j", "mcca", "mvica", "canica"};

    private interface Case {
        Simulation draw(int views, int components, long samples, long seed);
    }

    @Test
    void noiseDiversitySeparatesGaussianComponents() {
        Map<String, Double> median = medians(Simulation::gaussian, FEW_SEEDS, ALL);
        assertThat(List.of(median.get("ml"), median.get("j"), median.get("mcca"), median.get("mvica")))
                .isSorted();
        assertThat(median.get("j")).isLessThan(SeparationExperiment.SEPARATED);
        assertThat(median.get("canica")).isGreaterThan(10 * SeparationExperiment.SEPARATED);
    }

    @Test
    void withEqualNoiseOnlyNonGaussianitySeparates() {
        Map<String, Double> median = medians(Simulation::laplace, FEW_SEEDS, ALL);
        assertThat(List.of(median.get("ml"), median.get("mvica"), median.get("canica")))
                .allMatch(d -> d < SeparationExperiment.SEPARATED);
        assertThat(List.of(median.get("j"), median.get("mcca"))).allMatch(d -> d > SeparationExperiment.SEPARATED);
    }

    @Test
    void aMixtureNeedsBoth() {
        Map<String, Double> median = medians(Simulation::mixed, FEW_SEEDS, ALL);
        assertThat(median.get("ml")).isLessThan(SeparationExperiment.SEPARATED).isLessThan(median.get("mvica"));
        assertThat(List.of(median.get("j"), median.get("mcca"), median.get("canica")))
                .allMatch(d -> d > SeparationExperiment.SEPARATED);
    }

    /** The figures are the medians of an independent NumPy implementation. */
    @Test
    void accuracyIsThatOfTheReference() {
        Map<String, Double> gaussian = medians(Simulation::gaussian, MANY_SEEDS, "j", "ml");
        assertThat(gaussian.get("j")).isLessThan(1.3 * 2.9e-4);
        assertThat(gaussian.get("ml")).isLessThan(1.3 * 1.6e-4);
        assertThat(medians(Simulation::laplace, MANY_SEEDS, "ml").get("ml")).isLessThan(1.3 * 5.6e-4);
        assertThat(medians(Simulation::mixed, MANY_SEEDS, "ml").get("ml")).isLessThan(1.3 * 3.2e-4);
    }

    private static Map<String, Double> medians(Case study, int seeds, String... methods) {
        ExperimentPlan plan = new ExperimentPlan(false, Resources.defaults());
        ExperimentPlan.Trial trial =
                (n, seed) -> SeparationExperiment.distances(plan, List.of(methods), study.draw(5, 4, SAMPLES, seed));
        return plan.sweep("", List.of(methods), new double[] {SAMPLES}, seeds, trial).get(0).stream()
                .collect(Collectors.toMap(Point::method, Point::value));
    }
}
