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
 * quick profile takes two of its 16 brains.
 */
record WholeBrain() implements Suite {
    private static final int VOXELS = 212_445;
    private static final List<String> REDUCTIONS = List.of("pca", "srm");
    private static final double MAX_BYTES = 6e9;

    /** The floor sums a view's Gram matrix in this many calls of dsyrk, so that it need not hold the view. */
    private static final int PANELS = 15;

    /** The calls are all alike, so only this many are made. */
    private static final int TIMED_PANELS = 3;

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
        Shape shape = shape(setup);
        double bytes = (double) Float.BYTES * shape.views() * VOXELS * shape.samples();
        return Setup.lacksMemory().or(() -> Setup.lacksDisk(1.2 * bytes));
    }

    @Override
    public List<Measurement> measure(Setup setup) throws IOException, InterruptedException {
        int threads = setup.threads();
        Shape shape = shape(setup);
        List<Measurement> measurements =
                new ArrayList<>(List.of(Measurement.once("voxels", shape, threads, "", VOXELS)));
        try (StoredStudy study = StoredStudy.simulate(shape, "--channels=" + VOXELS, "--sensor-noise=1", "--float32")) {
            for (String reduction : REDUCTIONS) {
                double read = BareRead.seconds(study.files());
                double dsyrk = gramSeconds(shape, threads);
                Usage fit = study.fitInMemory(
                        threads,
                        "--components=" + shape.components(),
                        "--layout=channels-by-samples",
                        "--method=ml",
                        "--reduce=" + reduction);
                measurements.add(Measurement.once(reduction + "Read", shape, threads, "s", read));
                measurements.add(Measurement.once(reduction + "Dsyrk", shape, threads, "s", dsyrk));
                measurements.add(Measurement.once(reduction + "Fit", shape, threads, "s", fit.seconds()));
                measurements.add(Measurement.once(reduction + "Peak", shape, threads, "bytes", fit.peakBytes()));
            }
        }
        return measurements;
    }

    @Override
    public List<Goal> goals(Run run) {
        Shape shape = run.measurements().get(0).shape();
        String size = String.format(
                Locale.ROOT,
                "%d × %,.0f voxels × %,d frames",
                shape.views(),
                run.median("voxels", shape),
                shape.samples());
        List<Goal> goals = new ArrayList<>();
        for (String reduction : REDUCTIONS) {
            double peak = run.median(reduction + "Peak", shape);
            goals.add(Goal.within(
                    "`fit --method ml --reduce " + reduction + "` against one read + `dsyrk`, " + size,
                    reduction.equals("pca") ? 0.4 : 1,
                    run.median(reduction + "Fit", shape),
                    run.median(reduction + "Read", shape) + run.median(reduction + "Dsyrk", shape)));
            goals.add(Goal.of(
                    "… memory", "< " + Numbers.bytes(MAX_BYTES), Numbers.bytes(peak), "its peak", peak < MAX_BYTES));
        }
        return goals;
    }

    private static Shape shape(Setup setup) {
        return new Shape(setup.quick() ? 2 : 16, 20, 2_000);
    }

    private static double gramSeconds(Shape shape, int threads) {
        try (BareProducts panel = new BareProducts(new Shape(shape.samples(), 1, VOXELS / PANELS));
                BlasThreads threaded = new BlasThreads(threads)) {
            long start = System.nanoTime();
            for (int call = 0; call < TIMED_PANELS; call++) {
                panel.dsyrk();
            }
            return (System.nanoTime() - start) / 1e9 * shape.views() * PANELS / TIMED_PANELS;
        }
    }
}
