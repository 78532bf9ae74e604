package org.shica.study.report.internal.sources;

/** Welch's power spectrum. Segments overlap by about half; a long recording gives a few, spread evenly over it. */
public final class PowerSpectrum {
    private static final int MAX_SEGMENTS = 64;

    private final Periodogram periodogram;
    private final long lastStart;
    private final int segments;
    private final double[] segment;
    private final double[] power;
    private int done;

    PowerSpectrum(long samples, Periodogram periodogram) {
        this.periodogram = periodogram;
        segment = new double[periodogram.length()];
        power = new double[segment.length / 2];
        lastStart = samples - segment.length;
        segments = (int) Math.min(MAX_SEGMENTS, 1 + (lastStart + power.length - 1) / Math.max(power.length, 1));
    }

    void add(SampleWindow stretch) {
        while (done < segments) {
            long start = startOf(done);
            stretch.copyInto(segment, start);
            if (start + segment.length > stretch.end()) {
                return;
            }
            periodogram.addTo(power, segment);
            done++;
            long advance = startOf(done) - start;
            if (advance < segment.length) {
                System.arraycopy(segment, (int) advance, segment, 0, segment.length - (int) advance);
            }
        }
    }

    /** Returns the lowest frequency, and the step to each next one, in cycles per sample. The last is ½. */
    public double resolution() {
        return 1.0 / segment.length;
    }

    /** Returns the power at each frequency, in decibels. White noise of variance 1 has 0 throughout. */
    public double[] decibels() {
        double[] decibels = new double[power.length];
        for (int k = 0; k < power.length; k++) {
            decibels[k] = 10 * Math.log10(power[k] / segments);
        }
        return decibels;
    }

    private long startOf(int index) {
        return lastStart * index / Math.max(segments - 1, 1);
    }
}
