package org.shica.internal.reduction;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.shica.Evidence;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.heldout.HeldOut;
import org.shica.internal.reduction.heldout.Subsample;
import org.shica.internal.reduction.shared.Regularisation;
import org.shica.internal.reduction.shared.SharedFit;

/**
 * What the shared reduction knows of the whitened rows that it made.
 *
 * @param frames for each view p × p, from its whitened rows to its outputs, which line up with the other views'
 * @param freeTie whether the tie is an option of the method
 */
public record SharedOutputs(
        SharedFit fit,
        List<Matrix> frames,
        Presence presence,
        boolean freeTie,
        Subsample part,
        Optional<SharedCount> count)
        implements ReductionFit {
    /** Returns them for a method whose reduction is the shared one. */
    public static SharedOutputs of(Reduced reduced) {
        return (SharedOutputs) reduced.fit();
    }

    /**
     * Returns E[o oᵀ] for the mean o of the outputs of all views but one. With gaps it is scaled so that the view's
     * patterns times it are E[x oᵀ] of complete recordings.
     */
    public Matrix othersCovariance(int view) {
        double together = IntStream.range(0, frames.size())
                .filter(other -> other != view)
                .mapToDouble(other -> presence.share(view, other))
                .average()
                .orElseThrow();
        return fit.others()[view].scaled(together > 0 ? presence.share(view) / together : 0);
    }

    @Override
    public Subsample part(Reduced reduced) {
        return part;
    }

    @Override
    public HeldOut heldOut(Subsample same, Supplier<Matrix[]> rows, Executors inputs, Workers workers) {
        Matrix[][] byRank = part.byFold(part.read(fit.byRank()), workers);
        return new HeldOut() {
            @Override
            public Matrix[][] byRank() {
                return byRank;
            }

            @Override
            public Matrix[][] onto(Matrix[] unmixing, Matrix sources) {
                Matrix[][] mapped = new Matrix[byRank.length][part.views().length];
                for (int k = 0; k < part.views().length; k++) {
                    int i = part.views()[k];
                    Matrix operator = unmixing[i].times(frames.get(i).inverse());
                    for (int fold = 0; fold < mapped.length; fold++) {
                        mapped[fold][k] =
                                operator.times(fit.toOutputs().get(fold)).times(byRank[fold][k]);
                    }
                }
                return mapped;
            }

            @Override
            public double[] eigenvalues() {
                return fit.eigenvalues();
            }
        };
    }

    @Override
    public Settings settled(Settings settings) {
        Regularisation chosen = fit.chosen().regularisation();
        return (freeTie ? settings.with(Settings.TIE, chosen.tie()) : settings).with(Settings.RIDGE, chosen.ridge());
    }

    /** The table has a row for each point that was scored: the tie, the ridge, the two gains, R² and the information. */
    @Override
    public void explain(Map<Evidence, Matrix> tables, Map<String, String> backend) {
        tables.put(
                Evidence.REDUCTION_SCORES,
                Matrix.of(fit.trials().stream()
                        .map(trial -> new double[] {
                            trial.regularisation().tie(),
                            trial.regularisation().ridge(),
                            trial.gains().own(),
                            trial.gains().group(),
                            trial.explained(),
                            trial.information()
                        })
                        .toArray(double[][]::new)));
        backend.putIfAbsent("eigensolver", fit.solver());
    }
}
