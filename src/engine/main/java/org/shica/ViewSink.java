package org.shica;

/** Takes each recording's own components: one recording after another, and each block by block in the order of time. */
@FunctionalInterface
public interface ViewSink {
    /**
     * Takes one block. Component a at sample {@code firstSample + t} is at {@code a * samples + t}.
     *
     * @param recording its position among the views that were given
     */
    void accept(int recording, long firstSample, int samples, double[] values);
}
