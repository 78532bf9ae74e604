package org.shica.perf.suite;

import java.util.List;
import java.util.Optional;
import org.shica.perf.measure.Jmh;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;

/** What vectors and a second thread gain, and what the adaptive density costs. */
record KernelSpeed() implements Suite {
    /** With few views the kernel is the largest share of a pass. */
    private static final Shape NARROW = new Shape(5, 4, 100_000);

    /** 20 operations for each byte read, so memory is not the limit. */
    private static final Shape WIDE = new Shape(10, 40, 20_000);

    @Override
    public String name() {
        return "kernel";
    }

    @Override
    public Optional<String> lacks(Setup setup) {
        return Runtime.getRuntime().availableProcessors() < 2 ? Optional.of("a second core") : Optional.empty();
    }

    @Override
    public List<Measurement> measure(Setup setup) {
        Jmh single = setup.passes(1);
        return List.of(
                single.time("vectorKernel", NARROW),
                single.time("scalarKernel", NARROW),
                single.time("eStep", NARROW),
                single.time("eStepAdaptive", NARROW),
                single.time("eStep", WIDE),
                setup.passes(2).time("eStep", WIDE));
    }

    @Override
    public List<Goal> goals(Run run) {
        List<Measurement> wide = run.named("eStep").stream()
                .filter(each -> each.shape().equals(WIDE))
                .toList();
        return List.of(
                Goal.faster(
                        "The vector kernel against its scalar twin, on one row of a tile",
                        4,
                        run.median("vectorKernel", NARROW),
                        run.median("scalarKernel", NARROW)),
                Goal.within(
                        "E-step with the adaptive density against the default at " + NARROW,
                        3,
                        run.median("eStepAdaptive", NARROW),
                        run.median("eStep", NARROW)),
                Goal.faster(
                        "E-step on two threads against one at " + WIDE,
                        1.7,
                        wide.get(1).median(),
                        wide.get(0).median()));
    }
}
