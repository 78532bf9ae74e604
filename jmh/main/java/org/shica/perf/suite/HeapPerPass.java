package org.shica.perf.suite;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.shica.perf.measure.Allocation;
import org.shica.perf.measure.Allocation.Step;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;

/** The heap that a pass allocates, on a short and a long study, for each way that a pass can run. */
record HeapPerPass() implements Suite {
    /** The JIT compiler does not always remove the same few small objects. */
    private static final double SLACK_BYTES = 1024;

    private static final List<Pair> PAIRS = List.of(
            new Pair(Step.PASS, "", new Shape(10, 10, 10_000), 1_000_000),
            new Pair(Step.PASS, "", new Shape(5, 20, 10_000), 1_000_000),
            new Pair(Step.PASS_IN_PLACE, " in place", new Shape(5, 4, 1_000_000), 5_000_000));

    private record Pair(Step step, String manner, Shape brief, int longSamples) {
        Shape lengthy() {
            return new Shape(brief.views(), brief.components(), longSamples);
        }
    }

    @Override
    public String name() {
        return "heap";
    }

    @Override
    public List<Measurement> measure(Setup setup) throws IOException, InterruptedException {
        List<Allocation.Case> cases = new ArrayList<>();
        for (Pair pair : PAIRS) {
            cases.add(new Allocation.Case(pair.step, pair.brief));
            cases.add(new Allocation.Case(pair.step, pair.lengthy()));
        }
        return Allocation.measure(cases);
    }

    @Override
    public List<Goal> goals(Run run) {
        List<Goal> goals = new ArrayList<>();
        for (Pair pair : PAIRS) {
            double brief = run.median(pair.step.label(), pair.brief);
            double lengthy = run.median(pair.step.label(), pair.lengthy());
            goals.add(Goal.of(
                    "Heap for a pass" + pair.manner + " at " + pair.lengthy() + " against " + pair.brief,
                    "no growth (1 kB of slack)",
                    Numbers.plain(lengthy / brief) + "×",
                    Numbers.plain(lengthy / 1e3) + " kB against " + Numbers.plain(brief / 1e3) + " kB",
                    lengthy <= brief + SLACK_BYTES));
        }
        return goals;
    }
}
