package org.shica.perf.suite;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.shica.perf.floor.BareProducts;
import org.shica.perf.floor.BareRead;
import org.shica.perf.floor.BlasThreads;
import org.shica.perf.measure.Usage;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;
import org.shica.perf.workload.StoredStudy;

/**
 * Whole {@code shica fit} commands on single-precision npy files of the size of the paper's Sherlock study, 27 GB. The
 * quick profile takes a quarter of the voxels.
 */
record WholeBrain() implements Suite {
    private static final Shape SHAPE = new Shape(16, 20, 2_000);
    private static final int VOXELS = 212_445;
    private static final List<String> REDUCTIONS = List.of("pca", "srm");
    private static final double MAX_BYTES = 6e9;

    /** The floor sums a view's Gram matrix in this many calls of dsyrk, so that it need not hold the view. */
    private static final int PANELS = 15;

    @Override
    public String name() {
        return "whole-brain";
    }

    @Override
    public boolean needsFiles() {
        return true;
    }

    @Override
    public Optional<String> lacks(Setup setup) {
        double bytes = (double) Float.BYTES * SHAPE.views() * voxels(setup) * SHAPE.samples();
        return Setup.lacksMemory().or(() -> Setup.lacksDisk(1.2 * bytes));
    }

    @Override
    public List<Measurement> measure(Setup setup) throws IOException, InterruptedException {
        int threads = setup.threads();
        int voxels = voxels(setup);
        List<Measurement> measurements =
                new ArrayList<>(List.of(Measurement.once("voxels", SHAPE, threads, "", voxels)));
        try (StoredStudy study = StoredStudy.simulate(SHAPE, "--channels=" + voxels, "--sensor-noise=1", "--float32")) {
            for (String reduction : REDUCTIONS) {
                double read = BareRead.seconds(study.files());
                double dsyrk = gramSeconds(voxels, threads);
                Usage fit = study.fit(
                        "memory",
                        threads,
                        "--components=" + SHAPE.components(),
                        "--layout=channels-by-samples",
                        "--reduce=" + reduction);
                measurements.add(Measurement.once(reduction + "Read", SHAPE, threads, "s", read));
                measurements.add(Measurement.once(reduction + "Dsyrk", SHAPE, threads, "s", dsyrk));
                measurements.add(Measurement.once(reduction + "Fit", SHAPE, threads, "s", fit.seconds()));
                measurements.add(Measurement.once(reduction + "Peak", SHAPE, threads, "bytes", fit.peakBytes()));
            }
        }
        return measurements;
    }

    @Override
    public List<Goal> goals(Run run) {
        String size = String.format(
                Locale.ROOT,
                "%d × %,.0f voxels × %,d frames",
                SHAPE.views(),
                run.median("voxels", SHAPE),
                SHAPE.samples());
        List<Goal> goals = new ArrayList<>();
        for (String reduction : REDUCTIONS) {
            double peak = run.median(reduction + "Peak", SHAPE);
            goals.add(Goal.within(
                    "`fit --reduce " + reduction + "` against one read + `dsyrk`, " + size,
                    1.5,
                    run.median(reduction + "Fit", SHAPE),
                    run.median(reduction + "Read", SHAPE) + run.median(reduction + "Dsyrk", SHAPE)));
            goals.add(Goal.of(
                    "… memory", "< " + Numbers.bytes(MAX_BYTES), Numbers.bytes(peak), "its peak", peak < MAX_BYTES));
        }
        return goals;
    }

    private static int voxels(Setup setup) {
        return setup.quick() ? VOXELS / 4 : VOXELS;
    }

    private static double gramSeconds(int voxels, int threads) {
        try (BareProducts panel = new BareProducts(new Shape(SHAPE.samples(), 1, voxels / PANELS));
                BlasThreads threaded = new BlasThreads(threads)) {
            long start = System.nanoTime();
            for (int call = 0; call < SHAPE.views() * PANELS; call++) {
                panel.dsyrk();
            }
            return (System.nanoTime() - start) / 1e9;
        }
    }
}
