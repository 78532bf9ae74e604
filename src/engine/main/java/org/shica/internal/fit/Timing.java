package org.shica.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.time.Misalignment;
import org.shica.internal.data.time.MovedView;
import org.shica.internal.methods.FitContext;
import org.shica.internal.model.Latency;
import org.shica.internal.model.ModelState;
import org.shica.internal.plan.DelayRule;
import org.shica.internal.plan.Settings;

/**
 * How far each view that was given has been moved, in samples. A fit is repeated until that has settled.
 *
 * @param offsets views × runs, by which recordings were misaligned
 * @param delays by which subjects respond late
 * @param searches how many fits have moved a recording, and then how many have moved a subject
 */
record Timing(Matrix offsets, double[] delays, int searches, int estimates) {
    /** A second and a third search place the views that the first left without a reference. */
    private static final int MAX_SEARCHES = 3;

    private static final int MAX_ESTIMATES = 4;

    /** A smaller change of every delay, in samples, is not worth another fit. */
    private static final double SETTLED = 0.1;

    static Timing none(List<ViewInfo> views) {
        return new Timing(new Matrix(views.size(), views.get(0).runs().size()), new double[views.size()], 0, 0);
    }

    boolean hasMoved() {
        return searches + estimates > 0;
    }

    Executors apply(Executors views, boolean leavesGaps) {
        return views.throughEach(i -> moving(Vectors.map(offsets.row(i), offset -> offset + delays[i]), leavesGaps));
    }

    private static Executors.Step moving(double[] late, boolean leavesGaps) {
        return view -> MovedView.of(view, late, leavesGaps);
    }

    /** Returns the timing for another fit, if this one shows that views are early or late. */
    Optional<Timing> next(FittedRows fit, DelayRule rule) {
        double range = rule.samples(fit.timeline());
        Optional<Timing> realigned = searches < MAX_SEARCHES && estimates == 0
                ? fit.misalignment()
                        .map(search -> search.lags(
                                k -> delays[fit.inputs()[k]] != 0 || Vectors.maxAbs(offsets.row(fit.inputs()[k])) > 0))
                        .filter(lags -> Vectors.maxAbs(lags.data()) > 0)
                        .map(lags -> withOffsets(lags, fit.inputs(), range))
                : Optional.empty();
        if (realigned.isPresent() || range == 0 || fit.shared().length == 0 || estimates == MAX_ESTIMATES) {
            return realigned;
        }
        return fit.latencies(fit.candidates(), range + Vectors.maxAbs(delays))
                .ofViews()
                .map(late -> withDelays(late, fit.inputs(), range))
                .filter(moved -> IntStream.range(0, delays.length)
                        .anyMatch(i -> Math.abs(moved.delays[i] - delays[i]) > SETTLED));
    }

    /** A lag that all of a subject's runs have, within the range that was asked for, is that subject's delay. */
    private Timing withOffsets(Matrix lags, int[] inputs, double range) {
        Timing moved = new Timing(offsets.copy(), delays.clone(), searches + 1, estimates);
        Matrix more = new Matrix(lags.rows(), lags.columns());
        for (int k = 0; k < inputs.length; k++) {
            double[] own = lags.row(k);
            if (Arrays.stream(own).allMatch(lag -> lag == own[0]) && Math.abs(delays[inputs[k]] + own[0]) <= range) {
                moved.delays[inputs[k]] += own[0];
            } else {

                more.setBlock(k, 0, Matrix.of(own));
            }
        }
        Matrix sum = Misalignment.added(offsets.selectRows(inputs), more);
        IntStream.range(0, inputs.length).forEach(k -> moved.offsets.setBlock(inputs[k], 0, sum.selectRows(k)));
        return moved;
    }

    private Timing withDelays(double[] late, int[] inputs, double range) {
        double[] moved = delays.clone();
        double mean =
                Arrays.stream(inputs).mapToDouble(i -> delays[i]).average().orElseThrow();
        for (int k = 0; k < inputs.length; k++) {
            moved[inputs[k]] = Math.max(-range, Math.min(range, delays[inputs[k]] - mean + late[k]));
        }
        return new Timing(offsets, moved, searches, estimates + 1);
    }

    /** Enters in a fit's diagnostics what was moved. */
    void explain(List<ViewInfo> views, FitContext context) {
        Misalignment.finding(offsets, views).ifPresent(found -> {
            context.findings().add(found);
            context.tables()
                    .put(Evidence.OFFSETS, offsets.selectRows(context.reduced().inputs()));
        });
        if (context.settings().get(Settings.DELAYS).seconds() > 0 && Vectors.maxAbs(delays) == 0) {
            context.findings()
                    .add(Finding.of(
                            Finding.Code.CHOSEN_SETTING,
                            "Held-out time bears out no delays of whole subjects, so those are 0."));
        }
    }

    /** Returns the model with each subject's delay. */
    ModelState recordedIn(ModelState state) {
        return state.withViews(state.views().stream()
                .map(view -> view.withLatency(
                        new Latency(delays[view.inputIndex()], view.latency().components())))
                .toList());
    }
}
