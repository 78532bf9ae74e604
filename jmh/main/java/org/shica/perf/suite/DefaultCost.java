package org.shica.perf.suite;

import java.util.ArrayList;
import java.util.List;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;

/** The default fit, with its tuning and its test, and the transform of its model, along three axes. */
public record DefaultCost() implements Suite {
    private static final int CHANNELS = 16;

    public static final List<Sweep> AXES = List.of(
            Sweep.along(
                    "samples",
                    "n",
                    Shape::samples,
                    n -> new Shape(5, 4, n, CHANNELS),
                    1_000,
                    10_000,
                    100_000,
                    1_000_000),
            Sweep.along("views", "m", Shape::views, m -> new Shape(m, 4, 10_000, CHANNELS), 3, 10, 30, 100),
            Sweep.along("channels", "k", Shape::channels, k -> new Shape(5, 4, 10_000, k), CHANNELS, 64, 256, 1_024));

    @Override
    public String name() {
        return "default";
    }

    @Override
    public List<Measurement> measure(Setup setup) {
        List<Shape> shapes =
                AXES.stream().flatMap(axis -> axis.shapes().stream()).distinct().toList();
        // The default runs more code than any other fit, and takes twice as long to compile.
        return Sweep.measure(
                shapes, List.of("fitDefault", "transform"), List.of("fitDefault", "transform", "fitDefault"), setup);
    }

    /** Only n has a goal for the fit, whose covariances grow with the square of the views and of the channels. */
    @Override
    public List<Goal> goals(Run run) {
        List<Goal> goals = new ArrayList<>();
        for (Sweep axis : AXES) {
            Goal fit = axis.slopeGoal("the default fit", axis.curve(run, "fitDefault"));
            goals.add(axis.name().equals("samples") ? fit : fit.forInformation());
            goals.add(axis.slopeGoal("`transform`", axis.curve(run, "transform")));
        }
        return goals;
    }
}
