package org.shica.study.stats;

/**
 * How one component follows one regressor.
 *
 * @param r their correlation, with each run centred, at the lag where its magnitude is largest
 * @param lag in seconds; positive if the component comes after the regressor
 * @param pValue two-sided, and corrected over components and lags
 */
public record RegressorEffect(String name, int component, double r, double lag, double pValue) {}
