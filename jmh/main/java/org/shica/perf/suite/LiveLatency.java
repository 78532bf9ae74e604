package org.shica.perf.suite;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.shica.perf.measure.Allocation;
import org.shica.perf.measure.Jmh;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;

/** The time and the heap that a live pipeline needs for one sample and for a block, on one thread. */
record LiveLatency() implements Suite {
    private static final Shape SAMPLE = new Shape(10, 10, 1);
    private static final Shape BLOCK = Allocation.FRAMES;
    private static final double MAX_SAMPLE_SECONDS = 3e-6;

    @Override
    public String name() {
        return "live";
    }

    @Override
    public List<Measurement> measure(Setup setup) throws IOException, InterruptedException {
        Jmh single = setup.passes(1);
        List<Measurement> measurements = new ArrayList<>(List.of(
                single.time("liveApply", SAMPLE),
                single.time("dgemmOnFrames", SAMPLE),
                single.time("liveApply", BLOCK),
                single.time("dgemmOnFrames", BLOCK),
                single.time("read", BLOCK),
                single.time("covarianceAdd", SAMPLE)));
        measurements.addAll(Allocation.measure(Allocation.LIVE));
        return measurements;
    }

    @Override
    public List<Goal> goals(Run run) {
        double sample = run.median("liveApply", SAMPLE);
        return List.of(
                Goal.of(
                        "`live()` on one sample at " + SAMPLE,
                        "≤ " + Numbers.time(MAX_SAMPLE_SECONDS),
                        Numbers.time(sample),
                        "a bare `dgemm` takes " + Numbers.time(run.median("dgemmOnFrames", SAMPLE)),
                        sample <= MAX_SAMPLE_SECONDS),
                Goal.within(
                        "`live()` on a block against max(one `dgemm`, one read) at " + BLOCK,
                        1.5,
                        run.median("liveApply", BLOCK),
                        Math.max(run.median("dgemmOnFrames", BLOCK), run.median("read", BLOCK))),
                new Goal(
                        "`Covariance` adding one sample at " + SAMPLE,
                        "",
                        Numbers.time(run.median("covarianceAdd", SAMPLE)),
                        "",
                        Goal.Outcome.NO_GOAL),
                noHeap(run, "`live()` on a block", Allocation.Step.LIVE_BLOCK),
                noHeap(run, "`live()`, sample by sample,", Allocation.Step.LIVE_SAMPLES),
                noHeap(run, "`Covariance`, sample by sample,", Allocation.Step.ADDED_SAMPLES));
    }

    private static Goal noHeap(Run run, String work, Allocation.Step step) {
        long bytes = Math.round(run.median(step.label(), BLOCK));
        return Goal.of("Heap for " + work + " at " + BLOCK, "none", bytes + " bytes", "", bytes == 0);
    }
}
