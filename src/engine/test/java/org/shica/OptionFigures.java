package org.shica;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;

/** Prints the manual's figures, on seeds that no test uses. It is slow, so it runs only when named with -Dtest. */
class OptionFigures {
    private static final int SEEDS = 100;
    private static final int FIRST_SEED = 10_000;
    private static final int SAMPLES = 10_000;
    private static final String[] PAPERS = {"gaussian", "laplace", "mixed"};

    @Test
    void learnedDensities() {
        Map<String, LongFunction<Simulation>> studies = new LinkedHashMap<>();
        studies.put("uniform", seed -> halves(SourceKind.UNIFORM, SourceKind.UNIFORM, seed));
        studies.put("binary", seed -> halves(SourceKind.BINARY, SourceKind.BINARY, seed));
        studies.put("uniform and Laplace", seed -> halves(SourceKind.UNIFORM, SourceKind.LAPLACE, seed));
        studies.put("skewed", seed -> halves(SourceKind.SKEWED, SourceKind.SKEWED, seed));
        for (String kind : PAPERS) {
            studies.put(kind, seed -> Studies.paper(kind, SAMPLES, seed));
        }
        studies.forEach((name, study) -> {
            double fixed = median(Shica.ml(), study, Simulation::arrays);
            double learned = median(Shica.ml().density(Density.ADAPTIVE), study, Simulation::arrays);
            System.out.printf("%s: paper %.2e, adaptive %.2e%n", name, fixed, learned);
            assertThat(learned).isLessThan(Math.min(0.01, 1.2 * fixed));
        });
    }

    @Test
    void missingStretches() {
        for (String kind : PAPERS) {
            LongFunction<Simulation> study = seed -> Studies.paper(kind, SAMPLES, seed);
            double whole = median(Shica.ml(), study, Simulation::arrays);
            double gappy = median(Shica.ml().allowMissing(true), study, Studies::withAFifthMissing);
            System.out.printf("%s: complete %.2e, a fifth missing %.2e%n", kind, whole, gappy);
            assertThat(gappy).isLessThan(2 * whole);
        }
    }

    private static Simulation halves(SourceKind first, SourceKind second, long seed) {
        return Simulation.of(5, SAMPLES, seed).add(2, first, 1, 1).add(2, second, 1, 1);
    }

    private static double median(Shica shica, LongFunction<Simulation> study, Function<Simulation, double[][][]> data) {
        return Studies.median(SEEDS, seed -> {
            Simulation truth = study.apply(FIRST_SEED + (long) seed);
            return Amari.distance(Studies.fit(shica, data.apply(truth)), truth);
        });
    }
}
