package org.shica.internal.methods.likelihood;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * Ways out of the two kinds of poor optimum that real recordings have. Each is tried only where its kind occurs, so
 * most fits pay nothing.
 *
 * @param descent goes from a start far enough to compare optima
 */
record Escapes(SampleData data, Likelihood likelihood, Function<Loadings, SolverState> descent) {
    /** With fewer samples for each of the mp rows, chance lets the views pair up their components in many ways. */
    private static final double FEW_SAMPLES_PER_ROW = 1.5;

    private static final int MAX_RESEEDINGS = 4;

    /** One pass of each re-seeding may take this many operations together, which bounds them to a fraction of a second. */
    private static final double RESEEDING_FLOPS = 4e7;

    private static final int MAX_EXCHANGES = 3;

    /** Less than this is the same optimum, reached a little more closely. */
    private static final double MIN_GAIN = 1e-3;

    /** Returns the best of the optimum and those that the escapes lead to. */
    SolverState from(SolverState first) {
        SolverState best = first;
        SplittableRandom random = new SplittableRandom(0);
        int p = data.components();
        for (int k = 0; k < reseedings(); k++) {
            best = better(best, descent.apply(reseeded(best.point(), k % 2 == 0 ? Math.max(2, p / 2) : p, random)));
        }
        for (int k = 0; k < MAX_EXCHANGES; k++) {
            Optional<Loadings> start = ComponentExchange.of(data, likelihood, best.point());
            if (start.isEmpty()) {
                break;
            }
            SolverState found = descent.apply(start.get());
            best = better(best, found);
            if (!best.point().equals(found.point())) {
                break;
            }
        }
        return best;
    }

    /** A checkpoint keeps the memory of the latest run alone. */
    private static SolverState better(SolverState best, SolverState latest) {
        return latest.loss() < best.loss() - MIN_GAIN ? latest : best.withoutMemory();
    }

    private int reseedings() {
        double rows = (double) data.views() * data.components();
        if (data.components() < 2 || data.samples() >= FEW_SAMPLES_PER_ROW * rows) {
            return 0;
        }
        return (int) Math.min(MAX_RESEEDINGS, RESEEDING_FLOPS / (4 * rows * data.components() * data.samples()));
    }

    /**
     * Turns the strongest components at random in each view. Views draw in the order of their strength, and every row
     * first takes the sign of its source's skewness, so that neither the order of the files nor the channels' basis
     * changes the outcome.
     */
    private Loadings reseeded(Loadings point, int count, SplittableRandom random) {
        int[] components = Perturbations.strongest(point, count);
        Matrix evidence = data.project(Likelihood.evidenceOperator(point)).selectRows(components);
        double[] skewness = Arrays.stream(evidence.toArrays())
                .mapToDouble(Vectors::skewSign)
                .toArray();
        Matrix[] rotations = new Matrix[point.views()];
        IntStream.range(0, rotations.length)
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> Perturbations.strength(point.cosh().row(i))))
                .forEachOrdered(i -> {
                    double[] signs = new double[count];
                    for (int k = 0; k < count; k++) {
                        signs[k] = Math.copySign(1, skewness[k] * point.angles().get(i, components[k]));
                    }
                    rotations[i] = Perturbations.rotation(count, random).scaledColumns(signs);
                });
        return Perturbations.apart(point, components, rotations);
    }
}
