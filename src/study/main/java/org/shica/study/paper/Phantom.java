package org.shica.study.paper;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shica.SharedModel;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.study.internal.figure.Axis;
import org.shica.study.internal.figure.Figure;
import org.shica.study.internal.figure.Point;
import org.shica.study.internal.statistics.ComponentDistance;
import org.shica.study.internal.statistics.Descriptives;

/** A simulated MEG phantom: 32 dipoles at four depths emit one known signal in turn, and each dipole is a view. */
final class Phantom {
    static final String NAME = "phantom";

    private static final List<String> METHODS = List.of("ml", "j", "mcca", "mvica", "canica");
    private static final int DIPOLES = 32;
    private static final int COMPONENTS = 20;
    private static final int EPOCH = 301;
    private static final int DISTURBANCES = 10;

    /** The signal settles in far fewer. The 19 components of noise would take a thousand, and are not scored. */
    private static final int ITERATIONS = 100;

    // In the units of SphericalHead.field. At the sensors, the root mean square of a dipole's field is 17 to 55.
    private static final double SENSOR_NOISE = 20;
    private static final double DISTURBANCE = 20;

    private Phantom() {}

    static ExperimentResults run(ExperimentPlan plan) {
        double[] epochs = plan.choose(new double[] {2, 6}, new double[] {2, 6, 10, 18});
        int seeds = plan.choose(2, 5);
        List<List<Point>> measures =
                plan.sweep(NAME, METHODS, epochs, seeds, (count, seed) -> trial(plan, (int) count, seed));
        String caption = "Simulated: 32 dipoles in a spherical head, 102 magnetometers, 20 components. "
                + ExperimentPlan.medians(seeds);
        Axis x = Axis.linear("epochs of 301 samples");
        ExperimentResults findings = new ExperimentResults(NAME, "simulated spherical head");
        Figure signal = findings.add(new Figure(
                "phantom-signal",
                "Phantom: the known signal",
                caption,
                x,
                Axis.linear("distance from the best component"),
                measures.get(0)));
        Figure position = findings.add(new Figure(
                "phantom-position",
                "Phantom: the dipoles' positions",
                caption,
                x,
                Axis.linear("median error over dipoles (mm)"),
                measures.get(1)));
        claimLowest(findings, signal, "ShICA-ML recovers the signal best", "");
        claimLowest(findings, position, "ShICA-ML locates the dipoles best", " mm");
        return findings;
    }

    private static void claimLowest(ExperimentResults findings, Figure figure, String statement, String unit) {
        List<Point> means = figure.methods().stream()
                .map(method -> Point.mean(
                        method,
                        0,
                        figure.curve(method).stream().mapToDouble(Point::value).toArray()))
                .sorted(Comparator.comparingDouble(Point::value))
                .toList();
        findings.claim(
                statement,
                "lowest error, averaged over the numbers of epochs",
                ExperimentResults.list(means) + unit,
                means.get(0).method().equals("ml"));
    }

    private static double[][] trial(ExperimentPlan plan, int epochs, long seed) {
        double[] signal = signal(epochs);
        SplittableRandom random = new SplittableRandom(seed);
        double[][][] recordings = new double[DIPOLES][][];
        Arrays.setAll(recordings, dipole -> record(position(dipole), signal, random));
        double[][] measures = new double[2][METHODS.size()];
        try (Views views = Views.copyOf(recordings)) {
            for (int k = 0; k < METHODS.size(); k++) {
                SharedModel model = plan.method(METHODS.get(k))
                        .components(COMPONENTS)
                        .maxIterations(ITERATIONS)
                        .fit(views);
                double[] distances = ComponentDistance.table(new double[][] {signal}, model.transform(views))[0];
                int best = IntStream.range(0, COMPONENTS)
                        .reduce((a, b) -> distances[b] < distances[a] ? b : a)
                        .orElseThrow();
                measures[0][k] = distances[best];
                measures[1][k] = Descriptives.median(IntStream.range(0, DIPOLES)
                        .mapToDouble(dipole -> millimetresOff(model, dipole, best))
                        .toArray());
            }
        }
        return measures;
    }

    private static double millimetresOff(SharedModel model, int dipole, int component) {
        double[] map = Arrays.stream(model.mixing(dipole))
                .mapToDouble(row -> row[component])
                .toArray();
        return 1000 * SphericalHead.distance(SphericalHead.locate(map), position(dipole));
    }

    /** Each epoch, at 1 kHz, holds two cycles of a 20 Hz sine between two silences. */
    private static double[] signal(int epochs) {
        return IntStream.range(0, epochs * EPOCH)
                .map(t -> t % EPOCH - 100)
                .mapToDouble(t -> t >= 0 && t < 100 ? Math.sin(2 * Math.PI * t / 50) : 0)
                .toArray();
    }

    /** Eight directions, 34 to 64 mm from the centre. */
    private static double[] position(int dipole) {
        double radius = 0.064 - 0.01 * (dipole % 4);
        int direction = dipole / 4;
        double tilt = Math.toRadians(direction % 2 == 0 ? 25 : 60);
        double turn = direction * Math.PI / 4;
        return new double[] {
            radius * Math.sin(tilt) * Math.cos(turn), radius * Math.sin(tilt) * Math.sin(turn), radius * Math.cos(tilt)
        };
    }

    /** Returns sensors × samples: the dipole's field, disturbances that span the helmet, and each sensor's noise. */
    private static double[][] record(double[] position, double[] signal, SplittableRandom random) {
        double[][] courses = GaussianNoise.normal(1 + DISTURBANCES, signal.length, random);
        courses[0] = signal;
        double[][] maps = new double[courses.length][SphericalHead.SENSORS];
        maps[0] = SphericalHead.field(position, SphericalHead.tangent(position));
        for (int k = 1; k < maps.length; k++) {
            GaussianNoise.addNoise(maps[k], DISTURBANCE, random);
        }
        double[][] recording =
                Matrix.of(maps).transposed().times(Matrix.of(courses)).toArrays();
        for (double[] sensor : recording) {
            GaussianNoise.addNoise(sensor, SENSOR_NOISE, random);
        }
        return recording;
    }
}
