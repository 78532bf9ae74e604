package org.shica.perf.suite;

import java.util.ArrayList;
import java.util.List;
import org.shica.Eigensolver;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.secondorder.MultisetCca;
import org.shica.perf.floor.BareEigenproblem;
import org.shica.perf.floor.BlasThreads;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.workload.PreparedFit;
import org.shica.perf.workload.Shape;
import org.shica.perf.workload.Workload;

/** The eigenproblem at the size of the paper's MEG cohort. dsygvd is given C for free, and is timed in one call. */
record Cohort() implements Suite {
    private static final Shape SHAPE = new Shape(496, 10, 1_000);
    private static final double MAX_ANGLE = 1e-8;

    @Override
    public String name() {
        return "cohort";
    }

    @Override
    public List<Measurement> measure(Setup setup) {
        List<Measurement> measurements =
                new ArrayList<>(List.of(setup.passes(setup.threads()).time("eigenproblem", SHAPE)));
        measurements.addAll(againstDense(SHAPE, setup.threads()));
        Workload.release();
        return measurements;
    }

    @Override
    public List<Goal> goals(Run run) {
        double distance = run.median("subspaceDistance", SHAPE);
        return List.of(
                Goal.faster(
                        "Eigenproblem against `dsygvd` at " + SHAPE,
                        10,
                        run.median("eigenproblem", SHAPE),
                        run.median("dsygvd", SHAPE)),
                Goal.of(
                        "… distance between their subspaces",
                        "≤ " + Numbers.plain(MAX_ANGLE),
                        Numbers.plain(distance),
                        "norm of the sines of the principal angles",
                        distance <= MAX_ANGLE));
    }

    static List<Measurement> againstDense(Shape shape, int threads) {
        try (PreparedFit fit = new PreparedFit(shape, PreparedFit.Input.TILES, threads)) {
            Matrix ours = MultisetCca.solve(fit.moments(), Eigensolver.AUTO, fit.workers())
                    .vectors();
            try (BareEigenproblem dense = new BareEigenproblem(fit.moments().dense(), shape.components())) {
                double seconds = secondsToSolve(dense, threads);
                return List.of(
                        Measurement.once("dsygvd", shape, threads, "s", seconds),
                        Measurement.once(
                                "subspaceDistance", shape, threads, "", distance(ours, dense.leadingVectors())));
            }
        }
    }

    /** Returns the Euclidean norm of the sines of the principal angles between two row spaces. */
    static double distance(Matrix first, Matrix second) {
        Matrix left = Eigen.orthonormalRows(first);
        Matrix right = Eigen.orthonormalRows(second);
        double[] outside =
                left.plus(-1, left.timesTransposed(right).times(right)).data();
        return Math.sqrt(Vectors.dot(outside, outside));
    }

    private static double secondsToSolve(BareEigenproblem dense, int threads) {
        dense.load();
        try (BlasThreads threaded = new BlasThreads(threads)) {
            long start = System.nanoTime();
            dense.solve();
            return (System.nanoTime() - start) / 1e9;
        }
    }
}
