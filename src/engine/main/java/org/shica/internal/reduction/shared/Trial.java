package org.shica.internal.reduction.shared;

/**
 * How one regularisation did on held-out time.
 *
 * @param explained the R² of a view predicted from the others, at the best gains
 * @param information the sum over components of −log(1 − ρ²), with ρ a view's mean correlation with the others' mean
 */
public record Trial(Regularisation regularisation, MapGains gains, double explained, double information) {
    /** Prediction alone favours loud directions, and agreement alone quiet ones, so their product decides. */
    public double score() {
        return Math.max(0, explained) * information;
    }
}
