package org.shica.internal.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.internal.assessment.Recordings.fit;
import static org.shica.internal.assessment.TrustTest.errorRatio;
import static org.shica.internal.assessment.TrustTest.flagged;
import static org.shica.internal.assessment.TrustTest.table;
import static org.shica.testing.Rates.seeds;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.shica.Evidence;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;
import org.shica.testing.Rates;

/** How often the findings err. It runs only when named, as .ci/alarms does. */
class TrustFigures {
    private static final int STUDIES = 400;

    /** Twice the rate at which a pair's chance level, an approximation, is meant to be passed. */
    private static final double RATE = 0.01;

    @Test
    void pairs() {
        Map<String, LongFunction<Simulation>> studies = new LinkedHashMap<>();
        studies.put("equal, m 5", seed -> Simulation.of(5, 1000, seed).add(2, SourceKind.GAUSSIAN, 1, 1));
        studies.put("equal, m 20", seed -> Simulation.of(20, 1000, seed).add(2, SourceKind.GAUSSIAN, 1, 1));
        studies.put("gaussian", seed -> Simulation.gaussian(5, 4, 1000, seed));
        studies.put("laplace", seed -> Simulation.laplace(5, 4, 1000, seed));
        studies.put("mixed", seed -> Simulation.mixed(5, 4, 1000, seed));
        studies.forEach((name, study) -> {
            long ml = flagged(Shica.ml(), seeds(STUDIES), study);
            long j = flagged(Shica.j(), seeds(STUDIES), study);
            assertPairs("ml, " + name, ml, !name.startsWith("equal"));
            // ShICA-J sees only the noise levels, which are equal among the Laplace components.
            assertPairs("j, " + name, j, name.equals("gaussian"));
        });
    }

    @Test
    void pairsUnderAutocorrelation() {
        LongFunction<Simulation> equal = seed -> Simulation.of(5, 1000, seed).add(2, SourceKind.GAUSSIAN, 1, 1);
        long ml = TrustTest.flaggedWhenSmooth(Shica.ml(), seeds(STUDIES), equal);
        long j = TrustTest.flaggedWhenSmooth(Shica.j(), seeds(STUDIES), equal);
        long diverse =
                TrustTest.flaggedWhenSmooth(Shica.ml(), seeds(STUDIES), seed -> Simulation.gaussian(5, 4, 1000, seed));
        System.out.printf("j, equal, AR(1) of 0.7: %d flagged%n", j);
        assertPairs("ml, equal, AR(1) of 0.7", ml, false);
        assertPairs("ml, gaussian, AR(1) of 0.7", diverse, true);
    }

    private static void assertPairs(String name, long flagged, boolean separable) {
        int studies = Rates.studies(STUDIES);
        Rates.assertAtMost(
                name + (separable ? ", flagged" : ", missed"), separable ? flagged : studies - flagged, studies, RATE);
    }

    @Test
    void standardErrors() {
        double gaussian = errorRatio(Shica.ml(), seeds(STUDIES), seed -> Simulation.gaussian(5, 2, 1000, seed));
        double laplace = errorRatio(Shica.ml(), seeds(STUDIES), seed -> Simulation.laplace(5, 2, 1000, seed));
        double j = errorRatio(Shica.j(), seeds(STUDIES), seed -> Simulation.gaussian(5, 2, 1000, seed));
        System.out.printf("error / standard error: ml gaussian %.2f, ml laplace %.2f, j %.2f%n", gaussian, laplace, j);
        assertThat(Math.max(gaussian, laplace)).isLessThan(1.4);
    }

    @Test
    void stability() {
        DoubleSummaryStatistics blended = new DoubleSummaryStatistics();
        DoubleSummaryStatistics separate = new DoubleSummaryStatistics();
        seeds(50).forEach(seed -> {
            Simulation truth = TrustTest.withBlendedPair(1000, seed);
            SharedModel model = fit(Shica.ml().bootstrap(20), truth.arrays());
            boolean[] inPair = TrustTest.inBlendedPair(model, truth);
            for (int a = 0; a < inPair.length; a++) {
                (inPair[a] ? blended : separate).accept(table(model, Evidence.STABILITY)[0][a]);
            }
        });
        System.out.printf("stability: blended %s, separate %s%n", blended, separate);
        assertThat(blended.getAverage()).isLessThan(separate.getMin());
    }

    @Test
    void views() {
        int[] flags = new int[2];
        seeds(200).forEach(seed -> {
            double[][][] data = Simulation.mixed(6, 4, 1000, seed).arrays();
            data[0] = Simulation.mixed(6, 4, 1000, -seed).arrays()[0];
            double[] flagged = table(fit(Shica.ml(), data), Evidence.VIEW_SHARING)[1];
            for (int i = 0; i < flagged.length; i++) {
                flags[Math.min(i, 1)] += (int) flagged[i];
            }
        });
        int studies = Rates.studies(200);
        Rates.assertAtMost("strangers missed", studies - flags[0], studies, RATE);
        Rates.assertAtMost("other views flagged", flags[1], 5 * studies, RATE);
    }
}
