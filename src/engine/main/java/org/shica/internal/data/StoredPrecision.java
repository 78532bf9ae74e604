package org.shica.internal.data;

import org.shica.ViewInfo;
import org.shica.ViewReader;

/** Data that passed through single precision keep its rounding, whatever their file now says. */
public final class StoredPrecision {
    private static final int PROBE_SAMPLES = 16;
    private static final int PROBE_CHANNELS = 512;

    private StoredPrecision() {}

    /** Returns the description, in single precision if a few samples show that. */
    public static ViewInfo detected(ViewInfo info, ViewReader reader) {
        int channels = Math.min(PROBE_CHANNELS, info.channels());
        int samples = (int) Math.min(PROBE_SAMPLES, info.samples());
        double[] probe = new double[channels * samples];
        reader.read(
                (info.channels() - channels) / 2, channels, (info.samples() - samples) / 2, samples, probe, 0, samples);
        boolean fractions = false;
        for (double value : probe) {
            if ((double) (float) value != value && !Double.isNaN(value)) {
                return info;
            }
            fractions |= Math.abs(value - Math.rint(value)) > 0;
        }
        return fractions ? info.withSinglePrecision() : info;
    }
}
