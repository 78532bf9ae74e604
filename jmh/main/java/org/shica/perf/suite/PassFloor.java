package org.shica.perf.suite;

import java.util.ArrayList;
import java.util.List;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;

/** One E-step against its two products, or one read of the data if that takes longer. */
record PassFloor() implements Suite {
    private static final List<Target> TARGETS = List.of(
            new Target(new Shape(20, 20, 100_000), 1.3),
            new Target(new Shape(10, 10, 1_000_000), 1.3),
            new Target(new Shape(5, 4, 1_000_000), 2));

    private record Target(Shape shape, double most) {}

    @Override
    public String name() {
        return "e-step";
    }

    @Override
    public List<Measurement> measure(Setup setup) {
        List<Measurement> measurements = new ArrayList<>();
        for (Target target : TARGETS) {
            for (String pass : List.of("eStep", "eStepInPlace")) {
                measurements.add(setup.passes(setup.threads()).time(pass, target.shape));
            }
            for (String floor : List.of("dgemm", "dgemmInCache", "read")) {
                measurements.add(setup.floors().time(floor, target.shape));
            }
        }
        return measurements;
    }

    @Override
    public List<Goal> goals(Run run) {
        List<Goal> goals = new ArrayList<>();
        for (Target target : TARGETS) {
            Shape shape = target.shape;
            double pass = run.median("eStep", shape);
            double read = run.median("read", shape);
            double floor = Math.max(run.median("dgemm", shape), read);
            double strict = Math.max(run.median("dgemmInCache", shape), read);
            goals.add(Goal.within("E-step against max(two `dgemm`, one read) at " + shape, target.most, pass, floor));
            goals.add(Goal.within(
                    "… reading a caller's buffers in place", target.most, run.median("eStepInPlace", shape), floor));
            goals.add(Goal.within("… against `dgemm` on a tile that stays in cache", target.most, pass, strict)
                    .forInformation());
        }
        return goals;
    }
}
