package org.shica.perf.suite;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.shica.Reduction;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;
import org.shica.perf.workload.StoredStudy;

/** The PCA of wide views against scikit-learn's. Half of the axes asked for lie in white noise, where there is no gap. */
record WidePca() implements Suite {
    private static final Shape SHAPE = new Shape(6, 20, 1_000);
    private static final Shape PLANTED = new Shape(6, 10, 1_000);
    private static final NumpyRace RACE = new NumpyRace(
            "PCA of 50,000 channels at " + SHAPE + " against scikit-learn's `randomized_svd`",
            "randomised",
            Reduction.PCA,
            SHAPE,
            1);

    @Override
    public String name() {
        return "wide";
    }

    @Override
    public boolean needsFiles() {
        return true;
    }

    @Override
    public Optional<String> lacks(Setup setup) {
        return setup.lacksPython().or(() -> Setup.lacksDisk(1.5e9));
    }

    @Override
    public List<Measurement> measure(Setup setup) throws IOException, InterruptedException {
        try (StoredStudy study = StoredStudy.simulate(PLANTED, "--channels=50000", "--sensor-noise=10", "--float32")) {
            return RACE.measure(study.folder().resolve("study"), setup);
        }
    }

    @Override
    public List<Goal> goals(Run run) {
        return RACE.goals(run);
    }
}
