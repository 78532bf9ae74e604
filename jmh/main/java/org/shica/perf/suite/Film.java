package org.shica.perf.suite;

import java.util.ArrayList;
import java.util.List;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Run;
import org.shica.perf.workload.FilmStudy;
import org.shica.perf.workload.Shape;

/** Warm fits of the simulated film study, against the one dsyrk that the covariance of its reduced rows would take. */
record Film() implements Suite {
    private static final Shape SHAPE = FilmStudy.SHAPE;

    @Override
    public String name() {
        return "film";
    }

    @Override
    public List<Measurement> measure(Setup setup) {
        List<Measurement> measurements = new ArrayList<>(List.of(setup.floors().time("dsyrk", SHAPE)));
        for (String benchmark : List.of("filmDefault", "filmMl", "filmJ")) {
            measurements.add(setup.longFits().time(benchmark, SHAPE));
        }
        return measurements;
    }

    @Override
    public List<Goal> goals(Run run) {
        return List.of(
                row(
                        run,
                        "The default on a simulated film study, 267 channels and " + SHAPE + ", against `dsyrk`",
                        "filmDefault"),
                row(run, "… ShICA-ML", "filmMl"),
                row(run, "… ShICA-J", "filmJ"));
    }

    private static Goal row(Run run, String what, String benchmark) {
        return Goal.within(what, 1, run.median(benchmark, SHAPE), run.median("dsyrk", SHAPE))
                .forInformation();
    }
}
