package org.shica.perf.benchmark;

import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.shica.Eigensolver;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.methods.rotation.JointDiagonaliser;
import org.shica.internal.methods.secondorder.MultisetCca;
import org.shica.perf.workload.PreparedFit;

/** The steps of ShICA-J. */
@SuppressWarnings("NullAway.Init") // JMH runs the set-up methods first.
public class SecondOrderSteps {
    @State(Scope.Benchmark)
    public static class Unsolved {
        PreparedFit fit;

        @Setup
        public void open(Problem problem) {
            fit = new PreparedFit(problem.shape(), PreparedFit.Input.TILES, problem.threads);
        }

        @Setup(Level.Invocation)
        public void forget() {
            fit.forgetMoments();
        }

        @TearDown
        public void close() {
            fit.close();
        }
    }

    /** Each view's covariance after Multiset CCA. */
    @State(Scope.Benchmark)
    public static class Canonical {
        Matrix[] covariances;
        Workers workers;

        @Setup
        public void solve(Problem problem) {
            workers = problem.workers();
            try (PreparedFit fit = new PreparedFit(problem.shape(), PreparedFit.Input.TILES, problem.threads)) {
                Matrix[] unmixing = MultisetCca.solve(fit.moments(), Eigensolver.AUTO, workers)
                        .unmixing();
                covariances = new Matrix[unmixing.length];
                Arrays.setAll(
                        covariances, i -> unmixing[i].congruent(fit.moments().within(i)));
            }
        }
    }

    @Benchmark
    public Matrix covariance(Problem problem, WholeFits.Study study) {
        return study.workload.covariance(problem.workers());
    }

    /** With many views the covariance is never formed, and this includes the passes that stand in for it. */
    @Benchmark
    public MultisetCca eigenproblem(Unsolved state) {
        return MultisetCca.solve(state.fit.moments(), Eigensolver.AUTO, state.fit.workers());
    }

    @Benchmark
    public JointDiagonaliser jointDiagonalisation(Canonical state) {
        return JointDiagonaliser.of(
                state.covariances, JointDiagonaliser.TOLERANCE, JointDiagonaliser.MAX_ITERATIONS, state.workers);
    }
}
