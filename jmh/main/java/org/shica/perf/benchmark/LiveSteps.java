package org.shica.perf.benchmark;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.shica.perf.workload.FrameStream;

/** What a live pipeline does with n samples that have just arrived. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH runs the set-up method first.
public class LiveSteps {
    private FrameStream stream;

    @Setup
    public void fit(Problem problem) {
        stream = new FrameStream(problem.shape());
    }

    @Benchmark
    public void liveApply() {
        stream.applyBlock();
    }

    @Benchmark
    public void covarianceAdd() {
        stream.addEach();
    }
}
