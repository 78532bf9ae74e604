package org.shica.study.paper;

import java.util.List;
import org.shica.SharedModel;
import org.shica.Views;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.study.internal.figure.Axis;
import org.shica.study.internal.figure.Figure;
import org.shica.study.internal.figure.Point;

/** What each method costs and achieves on slightly super-Gaussian components. Fits are timed one at a time. */
final class TimeAgainstAccuracy {
    static final String NAME = "time-against-accuracy";

    private static final List<String> METHODS = List.of("ml", "j", "mvica", "canica");
    private static final double[] SAMPLES = {1e2, 3e2, 1e3, 3e3, 1e4};
    private static final double MAX_SAMPLES = SAMPLES[SAMPLES.length - 1];
    private static final int WARM_UP_SEEDS = 20;

    private TimeAgainstAccuracy() {}

    static ExperimentResults run(ExperimentPlan shared) {
        ExperimentPlan plan = shared.onOneThread();
        int seeds = plan.choose(20, 40);
        ExperimentPlan.Trial trial = (n, seed) -> trial(plan, SeparationExperiment.powerLaw(1.2, (long) n, seed));
        plan.sweep(NAME + " (warming up)", METHODS, SAMPLES, WARM_UP_SEEDS, trial);
        List<List<Point>> measures = plan.sweep(NAME, METHODS, SAMPLES, seeds, trial);

        String caption =
                "Simulated: 5 subjects, 4 components s = x |x|^0.2, diverse noise. " + ExperimentPlan.medians(seeds);
        Axis samples = Axis.log("samples");
        ExperimentResults findings = new ExperimentResults(NAME, ExperimentResults.SIMULATED);
        Figure time = findings.add(new Figure(
                "fit-time",
                "Time of a fit",
                caption,
                samples,
                Axis.log("milliseconds on one thread"),
                measures.get(0)));
        Figure accuracy = findings.add(new Figure(
                "fit-accuracy",
                "Accuracy of the same fits",
                caption,
                samples,
                Axis.log(SeparationExperiment.AMARI),
                measures.get(1)));
        judge(findings, time, accuracy);
        return findings;
    }

    private static void judge(ExperimentResults findings, Figure time, Figure accuracy) {
        List<Point> quickest = time.ranking(MAX_SAMPLES);
        findings.claim(
                "ShICA-J is fastest",
                "lowest median time at n = 10,000",
                ExperimentResults.list(quickest) + " ms",
                quickest.get(0).method().equals("j"));
        double growth = time.last("j").value() / time.first("j").value();
        findings.claim(
                "ShICA-J's time is nearly flat in n",
                "100 times the samples take under 5 times as long",
                ExperimentResults.number(growth) + " times",
                growth < 5);
        List<Point> closest = accuracy.ranking(MAX_SAMPLES);
        findings.claim(
                "ShICA-ML is most accurate",
                "lowest median distance at n = 10,000",
                ExperimentResults.list(closest),
                closest.get(0).method().equals("ml"));
        double ratio = time.last("ml").value() / time.last("j").value();
        findings.claim(
                "ShICA-ML is slow",
                "over 10 times ShICA-J's time at n = 10,000",
                ExperimentResults.number(ratio) + " times",
                ratio > 10);
    }

    private static double[][] trial(ExperimentPlan plan, Simulation truth) {
        double[][] measures = new double[2][METHODS.size()];
        try (Views views = truth.views()) {
            for (int k = 0; k < METHODS.size(); k++) {
                long start = System.nanoTime();
                SharedModel model = plan.method(METHODS.get(k)).fit(views);
                measures[0][k] = (System.nanoTime() - start) / 1e6;
                measures[1][k] = Amari.distance(model, truth);
            }
        }
        return measures;
    }
}
