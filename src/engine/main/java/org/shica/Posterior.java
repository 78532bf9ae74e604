package org.shica;

/**
 * What some views say about the shared sources, which have unit variance. The arrays belong to the caller.
 *
 * @param mean p × n, E[s|x]
 * @param variance p × n, Var[s|x]
 */
public record Posterior(double[][] mean, double[][] variance) {}
