package org.shica.study.paper;

import java.util.ArrayList;
import java.util.List;
import org.shica.Resources;
import org.shica.Shica;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.study.internal.figure.Point;

/** How thorough the experiments are, and what they may use. */
record ExperimentPlan(boolean full, Resources resources) {
    /** One simulated study, and what each method scores on it. */
    @FunctionalInterface
    interface Trial {
        /** Returns measures × methods. */
        double[][] run(double x, long seed);
    }

    <T> T choose(T quick, T thorough) {
        return full ? thorough : quick;
    }

    /** Returns a method for one small fit among many: on one thread, and silent. */
    Shica method(String name) {
        return Shica.method(name).resources(resources.threads(1).listener((stage, done, total) -> {}));
    }

    ExperimentPlan onOneThread() {
        return new ExperimentPlan(full, resources.threads(1));
    }

    /** Runs a trial at each x with each seed, and returns the medians over seeds: one list for each measure. */
    List<List<Point>> sweep(String stage, List<String> methods, double[] places, int seeds, Trial trial) {
        double[][][] scores = new double[places.length * seeds][][];
        new Workers(resources)
                .forEach(
                        stage,
                        scores.length,
                        (k, slot) -> scores[k] = trial.run(places[k % places.length], k / places.length));
        List<List<Point>> measures = new ArrayList<>();
        for (int measure = 0; measure < scores[0].length; measure++) {
            List<Point> points = new ArrayList<>();
            for (int method = 0; method < methods.size(); method++) {
                for (int place = 0; place < places.length; place++) {
                    double[] runs = new double[seeds];
                    for (int seed = 0; seed < seeds; seed++) {
                        runs[seed] = scores[seed * places.length + place][measure][method];
                    }
                    points.add(Point.median(methods.get(method), places[place], runs));
                }
            }
            measures.add(points);
        }
        return measures;
    }

    static String medians(int seeds) {
        return "Median of " + seeds + " seeds, with the first and last deciles.";
    }
}
