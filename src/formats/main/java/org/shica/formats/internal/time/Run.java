package org.shica.formats.internal.time;

import java.math.BigDecimal;
import java.math.MathContext;
import org.shica.Timeline;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Timing;

/** One view's recording of a run, and the file that messages name. */
record Run(String file, Recording recording) {
    private static final MathContext DIGITS = new MathContext(6);

    Run with(Recording changed) {
        return new Run(file, changed);
    }

    Timing timing() {
        return recording.timing();
    }

    Timeline timeline() {
        return recording.timeline();
    }

    /** Words a time or a rate. */
    static String number(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString()
                : Double.toString(value);
    }
}
