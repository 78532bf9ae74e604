package org.shica.perf.result;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;

/** Figures for a reader, to three significant digits. */
public final class Numbers {
    private Numbers() {}

    public static String plain(double value) {
        if (!Double.isFinite(value) || (value != 0 && Math.abs(value) < 1e-3)) {
            return String.format(Locale.ROOT, "%.0e", value);
        }
        return new DecimalFormat("#,##0.#####", DecimalFormatSymbols.getInstance(Locale.ROOT))
                .format(BigDecimal.valueOf(value).round(new MathContext(3)));
    }

    public static String bytes(double bytes) {
        return bytes < 1e9 ? plain(bytes / 1e6) + " MB" : plain(bytes / 1e9) + " GB";
    }

    public static String time(double seconds) {
        String[] units = {"s", "ms", "µs", "ns"};
        int unit = 0;
        double value = seconds;
        while (value < 1 && unit < units.length - 1) {
            value *= 1000;
            unit++;
        }
        return plain(value) + " " + units[unit];
    }
}
