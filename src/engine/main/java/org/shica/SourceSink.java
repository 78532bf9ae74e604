package org.shica;

/** Takes the shared sources block by block, in the order of the samples, so that they need not fit in memory. */
@FunctionalInterface
public interface SourceSink {
    /**
     * Takes one block. Component a at sample {@code firstSample + t} is at {@code a * samples + t}. The arrays may be
     * longer than that, and are reused after the call.
     *
     * @param mean the posterior mean E[s|x]
     * @param variance the posterior variance Var[s|x]
     */
    void accept(long firstSample, int samples, double[] mean, double[] variance);
}
