package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.List;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * How one regularisation did on held-out time.
 *
 * @param explained the R² of a view predicted from the others, at the best gains
 * @param information the sum over components of −log(1 − ρ²), with ρ a view's mean correlation with the others' mean
 */
public record Trial(Regularisation regularisation, MapGains gains, double explained, double information) {
    private static final double MAX_CORRELATION = 1 - 1e-12;

    static Trial of(Regularisation regularisation, List<FoldFit.Score> scores) {
        MapGains.Sums sums = scores.stream().map(FoldFit.Score::sums).reduce(MapGains.Sums.ZERO, MapGains.Sums::plus);
        double[] correlations = new double[scores.get(0).correlations().length];
        scores.forEach(score -> Vectors.addScaled(correlations, 1.0 / scores.size(), score.correlations()));
        double information = Arrays.stream(correlations)
                .map(correlation -> -Math.log1p(-Math.pow(Math.max(0, Math.min(MAX_CORRELATION, correlation)), 2)))
                .sum();
        MapGains gains = sums.best();
        return new Trial(regularisation, gains, sums.explained(gains) / scores.size(), information);
    }

    /** Prediction alone favours loud directions, and agreement alone quiet ones, so their product decides. */
    public double score() {
        return Math.max(0, explained) * information;
    }
}
