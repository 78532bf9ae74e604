package org.shica.formats.internal.time;

import org.jspecify.annotations.Nullable;
import org.shica.formats.time.EpochPairing;

/**
 * What the user asked for in time. Null leaves a step out.
 *
 * @param samplingRate in Hz, in the place of what files state
 * @param resample the new rate in Hz
 * @param allowMissing whether a window may reach beyond a recording
 * @param mendsTime whether shared events may correct lags and drifting clocks
 * @param marks the events that an earlier reading found to be shared, from {@link EventClocks#saved}
 * @param trials the numbers by which a fit paired its epochs, from {@link FittedTrials#saved}
 */
public record TimeOptions(
        @Nullable Double samplingRate,
        @Nullable String align,
        @Nullable Window window,
        @Nullable Double resample,
        @Nullable EpochPairing epochs,
        @Nullable String condition,
        boolean keepBadSpans,
        boolean allowMissing,
        boolean mendsTime,
        @Nullable String marks,
        @Nullable String trials) {

    /** In seconds, the end left out. */
    public record Window(double from, double to) {}
}
