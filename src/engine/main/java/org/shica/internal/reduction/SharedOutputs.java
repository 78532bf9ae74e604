package org.shica.internal.reduction;

import java.util.List;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.Presence;
import org.shica.internal.reduction.shared.HeldOutRows;
import org.shica.internal.reduction.shared.SharedFit;

/**
 * What the shared reduction knows of the whitened rows that it made.
 *
 * @param frames for each view p × p, from its whitened rows to its outputs, which line up with the other views'
 */
public record SharedOutputs(SharedFit fit, List<Matrix> frames, Presence presence) {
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

    /** Returns the views' whitened rows on each fold, from filters that were fitted without that fold. */
    public List<HeldOutRows> heldOut() {
        List<Matrix> whitenings = frames.stream().map(Matrix::inverse).toList();
        return fit.heldOut().stream().map(fold -> fold.through(whitenings::get)).toList();
    }

    /** Returns a row for each point that was scored: the tie, the ridge, the two gains, R² and the information. */
    public Matrix table() {
        return Matrix.of(fit.trials().stream()
                .map(trial -> new double[] {
                    trial.regularisation().tie(),
                    trial.regularisation().ridge(),
                    trial.gains().own(),
                    trial.gains().group(),
                    trial.explained(),
                    trial.information()
                })
                .toArray(double[][]::new));
    }
}
