package org.shica.perf.measure;

/**
 * How long JMH works on a benchmark. An iteration is at least one call, however long that takes.
 *
 * @param forks fresh JVMs; 0 runs in this one, which earlier benchmarks have warmed
 */
public record Effort(int forks, int warmUpMillis, int iterations, int iterationMillis) {}
