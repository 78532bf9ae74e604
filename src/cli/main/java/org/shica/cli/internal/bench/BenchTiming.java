package org.shica.cli.internal.bench;

/**
 * What the fit of one shape cost.
 *
 * @param seconds the median time of a fit
 * @param ratio a fit's time, divided by that of 10⁹ operations of dgemm on one thread
 * @param passes how often a fit read the data
 * @param fits how many fits were timed
 */
public record BenchTiming(Shape shape, double seconds, double ratio, int passes, int fits) {}
