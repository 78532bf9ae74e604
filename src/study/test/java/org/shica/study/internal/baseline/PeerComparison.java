package org.shica.study.internal.baseline;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.study.internal.statistics.Descriptives;

/**
 * Fits MultiViewICA and GroupICA here and with their authors' Python package, on the same data and on one thread.
 * Arguments: a Python interpreter that has the package's dependencies, and the folder that holds the package.
 */
final class PeerComparison {
    private static final int SEEDS = 20;
    private static final int WARM_UP_ROUNDS = 5;

    private record Case(String name, LongFunction<Simulation> study) {}

    /** At its default of 1e-3, the package's MultiViewICA stops short of the optimum on the longest case. */
    private static final String TIGHT_TOLERANCE = "1e-5";

    private static final List<Case> CASES = List.of(
            new Case("Laplace, m = 5, p = 4, n = 1,000", seed -> Simulation.laplace(5, 4, 1000, seed)),
            new Case("Laplace, m = 5, p = 4, n = 10,000", seed -> Simulation.laplace(5, 4, 10_000, seed)),
            new Case("Laplace, m = 10, p = 10, n = 2,000", seed -> Simulation.laplace(10, 10, 2000, seed)),
            new Case("mixed, m = 5, p = 4, n = 1,000", seed -> Simulation.mixed(5, 4, 1000, seed)),
            new Case("Gaussian, m = 5, p = 4, n = 1,000", seed -> Simulation.gaussian(5, 4, 1000, seed)));

    private PeerComparison() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (arguments.length != 2) {
            System.err.println("Usage: PeerComparison PYTHON FOLDER_OF_THE_MULTIVIEWICA_PACKAGE");
            System.exit(2);
        }
        Path folder = Files.createTempDirectory("shica-peer");
        try (InputStream script = PeerComparison.class.getResourceAsStream("peer.py")) {
            Files.copy(script, folder.resolve("peer.py"));
            System.out.println(
                    "| method | data | package's tolerance | Amari, shica | Amari, package | ms, shica | ms, package"
                            + " |");
            for (String method : List.of("mvica", "groupica")) {
                for (Case data : CASES) {
                    compare(method, data, "default", arguments, folder);
                }
            }
            compare("mvica", CASES.get(1), TIGHT_TOLERANCE, arguments, folder);
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(folder);
        }
    }

    private static void compare(String method, Case data, String tolerance, String[] peerAt, Path folder)
            throws IOException, InterruptedException {
        List<Simulation> studies =
                LongStream.range(0, SEEDS).mapToObj(data.study).toList();
        double[] own = own(method, studies);
        double[] peer = peer(method, tolerance, studies, peerAt, folder);
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %.2e | %.2e | %.1f | %.1f |%n",
                method,
                data.name,
                tolerance,
                own[0],
                peer[0],
                own[1],
                peer[1]);
    }

    /** Returns the median distance, and the median time in milliseconds. */
    private static double[] own(String method, List<Simulation> studies) {
        double[] distances = new double[SEEDS];
        double[] seconds = new double[SEEDS];
        for (int k = 0; k < SEEDS * (WARM_UP_ROUNDS + 1); k++) {
            Simulation truth = studies.get(k % SEEDS);
            try (Views views = truth.views()) {
                long start = System.nanoTime();
                var model = Shica.method(method).threads(1).fit(views);
                seconds[k % SEEDS] = (System.nanoTime() - start) / 1e9;
                distances[k % SEEDS] = Amari.distance(model, truth);
            }
        }
        return new double[] {Descriptives.median(distances), 1000 * Descriptives.median(seconds)};
    }

    private static double[] peer(
            String method, String tolerance, List<Simulation> studies, String[] peerAt, Path folder)
            throws IOException, InterruptedException {
        for (int seed = 0; seed < SEEDS; seed++) {
            Npy.write(
                    folder.resolve("views-" + seed + ".npy"),
                    NpyArray.of(studies.get(seed).arrays()));
        }
        ProcessBuilder command = new ProcessBuilder(
                peerAt[0],
                folder.resolve("peer.py").toString(),
                method,
                folder.toString(),
                Integer.toString(SEEDS),
                tolerance);
        command.environment()
                .putAll(Map.of("PYTHONPATH", peerAt[1], "OPENBLAS_NUM_THREADS", "1", "OMP_NUM_THREADS", "1"));
        if (command.inheritIO().start().waitFor() != 0) {
            throw new IOException("The Python package failed; its message is above.");
        }
        double[] distances = new double[SEEDS];
        for (int seed = 0; seed < SEEDS; seed++) {
            double[][][] unmixing =
                    Npy.read(folder.resolve("unmixing-" + seed + ".npy")).cube();
            for (int i = 0; i < unmixing.length; i++) {
                distances[seed] += Amari.distance(unmixing[i], studies.get(seed).mixing(i)) / unmixing.length;
            }
        }
        return new double[] {
            Descriptives.median(distances),
            1000 * Descriptives.median(Npy.read(folder.resolve("seconds.npy")).values())
        };
    }
}
