package org.shica.formats.internal.signal;

/**
 * How finely values were stored.
 *
 * @param steps the grid's spacing for each channel; empty if there is none
 */
public record Rounding(boolean singlePrecision, double[] steps) {
    /** Returns the rounding that a signal's stored type implies. */
    public static Rounding of(Signal signal) {
        NumberType type = signal.numbers().type();
        // Converters do not write 64-bit integers: those are counts, which are exact.
        boolean exact = type.width() == Long.BYTES;
        return new Rounding(
                type == NumberType.FLOAT32 || type == NumberType.FLOAT16, exact ? new double[0] : signal.steps());
    }

    /** Returns the coarser of two roundings of the same channels. */
    public Rounding coarser(Rounding other) {
        double[] largest = (steps.length == 0 ? other.steps : steps).clone();
        for (int c = 0; c < other.steps.length; c++) {
            largest[c] = Math.max(largest[c], other.steps[c]);
        }
        return new Rounding(singlePrecision || other.singlePrecision, largest);
    }

    Rounding select(int[] channels) {
        return new Rounding(singlePrecision, Calibration.select(steps, channels));
    }
}
