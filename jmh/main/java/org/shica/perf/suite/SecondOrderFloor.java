package org.shica.perf.suite;

import java.util.ArrayList;
import java.util.List;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;

/** A whole ShICA-J fit against the two calls that it cannot do without. */
record SecondOrderFloor() implements Suite {
    static final List<Shape> SHAPES = List.of(new Shape(20, 20, 100_000), new Shape(100, 10, 10_000));

    @Override
    public String name() {
        return "j-floor";
    }

    @Override
    public List<Measurement> measure(Setup setup) {
        List<Measurement> measurements = new ArrayList<>();
        for (Shape shape : SHAPES) {
            measurements.add(setup.fits().time("fitJ", shape));
            measurements.add(setup.floors().time("dsyrk", shape));
            measurements.add(setup.floors().time("dsygvd", shape));
        }
        return measurements;
    }

    @Override
    public List<Goal> goals(Run run) {
        return SHAPES.stream()
                .map(shape -> Goal.within(
                        "ShICA-J against `dsyrk` + `dsygvd` at " + shape,
                        1.25,
                        run.median("fitJ", shape),
                        run.median("dsyrk", shape) + run.median("dsygvd", shape)))
                .toList();
    }
}
