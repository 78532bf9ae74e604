package org.shica;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.simulation.Simulation;

/** Heavy use of the engine, run by {@link EmbeddingTest} in a JVM of its own. It prints what it finds. */
public final class LoadScenario {
    private LoadScenario() {}

    public static void main(String[] arguments) throws Exception {
        switch (arguments[0]) {
            case "threads" -> manyThreads();
            case "fits" -> manyFits();
            default -> oneFit();
        }
    }

    private static void oneFit() {
        try {
            double[][][] arrays = Studies.paper("mixed", 500, 1).arrays();
            Studies.fit(Shica.ml(), arrays);
            System.out.println(
                    "loss=" + Studies.loss(Studies.fit(Shica.ml(), arrays)) + " bits=" + Backend.vectorBits());
        } catch (BackendException e) {
            System.out.println("refused: " + e.getMessage());
        }
    }

    private static void manyThreads() throws Exception {
        List<Callable<Integer>> jobs = new ArrayList<>();
        for (int k = 0; k < 64; k++) {
            Simulation study = Simulation.mixed(4, 3 + k % 4, 700, k).sensors(k % 8 == 0 ? 90 : 8, 0.1);
            Shica shica = Shica.method(k % 3 == 0 ? "j" : "ml").components(study.components());
            jobs.add(() -> Arrays.deepHashCode(Studies.sources(shica, study.arrays())));
        }
        ExecutorService pool = Executors.newFixedThreadPool(jobs.size());
        int same = 0;
        List<Future<Integer>> together = pool.invokeAll(jobs);
        pool.shutdown();
        for (int k = 0; k < jobs.size(); k++) {
            same += together.get(k).get().equals(jobs.get(k).call()) ? 1 : 0;
        }
        System.out.println("same=" + same + " live=" + NativeMatrix.liveBytes());
    }

    private static void manyFits() throws IOException {
        double[][][] good = Simulation.gaussian(3, 2, 200, 1).arrays();
        double[][][] bad = Simulation.gaussian(3, 2, 200, 1).arrays();
        bad[2][1][150] = Double.NaN;
        int[] outcomes = new int[3];
        long warm = 0;
        for (int k = 0; k < 10_000; k++) {
            warm = k == 5_000 ? residentKilobytes() : warm;
            AtomicInteger patience = new AtomicInteger(k % 5 == 1 ? k % 17 : Integer.MAX_VALUE);
            try {
                Studies.sources(
                        Shica.ml().resources(Resources.defaults().cancelWhen(() -> patience.decrementAndGet() < 0)),
                        k % 5 == 0 ? bad : good);
                outcomes[0]++;
            } catch (InvalidInputException e) {
                outcomes[1]++;
            } catch (CancelledException e) {
                outcomes[2]++;
            }
        }
        System.out.println("outcomes=" + Arrays.toString(outcomes) + " live=" + NativeMatrix.liveBytes() + " growth="
                + (residentKilobytes() - warm));
    }

    private static long residentKilobytes() throws IOException {
        Path status = Path.of("/proc/self/statm");
        return Files.exists(status)
                ? 4 * Long.parseLong(Files.readString(status).split(" ", -1)[1])
                : 0;
    }
}
