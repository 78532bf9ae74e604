package org.shica.perf.benchmark;

import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.data.pass.PassMeans;
import org.shica.perf.workload.PreparedFit;

/** The steps of ShICA-ML. */
@SuppressWarnings("NullAway.Init") // JMH runs the set-up methods first.
public class LikelihoodSteps {
    /** The counter that an iteration's time is divided by. */
    public static final String PASSES = "passes";

    private static final int ITERATIONS = 5;

    @State(Scope.Benchmark)
    public static class InTiles {
        PreparedFit fit;

        @Setup
        public void open(Problem problem) {
            fit = new PreparedFit(problem.shape(), input(), problem.threads);
        }

        @TearDown
        public void close() {
            fit.close();
        }

        PreparedFit.Input input() {
            return PreparedFit.Input.TILES;
        }
    }

    public static class InSingleTiles extends InTiles {
        @Override
        PreparedFit.Input input() {
            return PreparedFit.Input.SINGLE_TILES;
        }
    }

    public static class InBuffers extends InTiles {
        @Override
        PreparedFit.Input input() {
            return PreparedFit.Input.BUFFERS;
        }
    }

    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Counter {
        public long passes;
    }

    @Benchmark
    public PassMeans eStep(InTiles data) {
        return data.fit.eStep(Prior.PAPER);
    }

    @Benchmark
    public PassMeans eStepSingle(InSingleTiles data) {
        return data.fit.eStep(Prior.PAPER);
    }

    @Benchmark
    public PassMeans eStepInPlace(InBuffers data) {
        return data.fit.eStep(Prior.PAPER);
    }

    @Benchmark
    public PassMeans eStepAdaptive(InTiles data) {
        return data.fit.eStep(PreparedFit.ADAPTIVE);
    }

    /** A pass with the optimiser's own work: loss, gradient, preconditioner and step. Read it per {@link #PASSES}. */
    @Benchmark
    public void iteration(InTiles data, Counter counter) {
        counter.passes += data.fit.iterate(ITERATIONS);
    }
}
