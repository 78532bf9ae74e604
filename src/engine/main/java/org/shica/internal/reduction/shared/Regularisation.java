package org.shica.internal.reduction.shared;

/**
 * How far the filters are held back. Both run from 0 to 1, and with both 0 the reduction is Multiset CCA.
 *
 * @param tie α, the pull of each view's filters toward those that all views have in common
 * @param ridge γ, the pull of each view's covariance toward the identity
 */
public record Regularisation(double tie, double ridge) {}
