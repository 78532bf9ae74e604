package org.shica.perf.suite;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.Reduction;
import org.shica.perf.measure.Processes;
import org.shica.perf.measure.ScratchFolder;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.workload.FilmStudy;
import org.shica.perf.workload.Shape;

/** The forrest-fmri recordings: their reductions against NumPy's, and the whole command. */
record Forrest() implements Suite {
    private static final Shape SHAPE = FilmStudy.SHAPE;
    private static final NumpyRace PCA = new NumpyRace(
            "PCA of forrest-fmri, 267 channels and " + SHAPE + ", against NumPy", "pca", Reduction.PCA, SHAPE, 1);
    private static final NumpyRace SRM =
            new NumpyRace("SRM of the same against 100 iterations of NumPy", "srm", Reduction.SRM, SHAPE, 2);

    @Override
    public String name() {
        return "forrest";
    }

    @Override
    public Optional<String> lacks(Setup setup) {
        return setup.lacksPython().or(setup::lacksForrest);
    }

    @Override
    public List<Measurement> measure(Setup setup) throws IOException, InterruptedException {
        List<Measurement> measurements = new ArrayList<>(PCA.measure(setup.forrest(), setup));
        measurements.addAll(SRM.measure(setup.forrest(), setup));
        // The first run builds, and makes the launcher's class archive.
        Processes.run(Processes.command(Processes.root().resolve("shica"), "doctor"));
        List<Double> seconds = new ArrayList<>();
        try (ScratchFolder scratch = ScratchFolder.create()) {
            for (int repeat = 0; repeat < (setup.quick() ? 3 : 9); repeat++) {
                seconds.add(Processes.seconds(Processes.command(
                        Processes.root().resolve("shica"),
                        "fit",
                        setup.forrest(),
                        "--components=" + SHAPE.components(),
                        "--threads=" + setup.threads(),
                        "--out=" + scratch.resolve("fit-" + repeat))));
            }
        }
        measurements.add(new Measurement("command", SHAPE, setup.threads(), "s", seconds));
        return measurements;
    }

    @Override
    public List<Goal> goals(Run run) {
        List<Goal> goals = new ArrayList<>(PCA.goals(run));
        goals.addAll(SRM.goals(run));
        goals.add(new Goal(
                "`./shica fit` of the same, by the clock",
                "",
                Numbers.time(run.median("command", SHAPE)),
                "with the checks and the report",
                Goal.Outcome.NO_GOAL));
        return goals;
    }
}
