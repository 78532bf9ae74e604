package org.shica.perf.suite;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.shica.Reduction;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.Npz;
import org.shica.perf.measure.ScratchFolder;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.workload.ReducedStudy;
import org.shica.perf.workload.Shape;

/**
 * One reduction against its twin in jmh/time_numpy.py, both warm and from the same files.
 *
 * @param task the twin's name in that script
 * @param least the speed-up to reach
 */
record NumpyRace(String title, String task, Reduction reduction, Shape shape, double least) {
    private static final double MIN_SHARE = 0.999;

    List<Measurement> measure(Path folder, Setup setup) throws IOException, InterruptedException {
        int threads = setup.threads();
        Measurement ours = setup.longFits()
                .time("filesToRows", shape, Map.of("folder", folder.toString(), "reduction", reduction.name()));
        try (ScratchFolder scratch = ScratchFolder.create()) {
            Path axes = scratch.resolve("axes.npy");
            Path result = scratch.resolve("result.npz");
            Npy.write(
                    axes,
                    NpyArray.of(ReducedStudy.of(folder, reduction, shape.components(), threads).views().stream()
                            .map(view -> view.axes().toArrays())
                            .toArray(double[][][]::new)));
            setup.peer().orElseThrow().run(threads, "time_numpy.py", task, folder, axes, result);
            Map<String, NpyArray> arrays = Npz.read(result);
            return List.of(
                    new Measurement(task, shape, threads, "s", ours.values()),
                    new Measurement(task + "Peer", shape, threads, "s", values(arrays, "seconds")),
                    new Measurement(task + "Score", shape, threads, "", values(arrays, "ours")),
                    new Measurement(task + "PeerScore", shape, threads, "", values(arrays, "theirs")));
        }
    }

    List<Goal> goals(Run run) {
        double ours = run.median(task + "Score", shape);
        double theirs = run.median(task + "PeerScore", shape);
        String basis = String.format(Locale.ROOT, "%.6f against %.6f", ours, theirs);
        return List.of(
                Goal.faster(title, least, run.median(task, shape), run.median(task + "Peer", shape)),
                reduction == Reduction.SRM
                        ? Goal.of("… our loss less theirs", "≤ 0", Numbers.plain(ours - theirs), basis, ours <= theirs)
                        : Goal.of(
                                "… our share of the exact variance",
                                "≥ " + MIN_SHARE,
                                String.format(Locale.ROOT, "%.4f", ours),
                                basis,
                                ours >= MIN_SHARE));
    }

    private static List<Double> values(Map<String, NpyArray> arrays, String name) {
        return Arrays.stream(Objects.requireNonNull(arrays.get(name)).values())
                .boxed()
                .toList();
    }
}
