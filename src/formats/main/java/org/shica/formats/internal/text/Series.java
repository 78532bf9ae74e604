package org.shica.formats.internal.text;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Watches the numbers of one row or column go by, to tell how they were rounded and whether they count time. */
final class Series {
    private static final Pattern CLOCK = Pattern.compile("unnamed: ?\\d+|level_0|(sample|frame|row|scan|volume)s?["
        + " _.]?(no|nr|number|index|id)?\\.?|index|idx|zeit|temps|(time|times|timestamp|timepoint|datetime|seconds|onset|latency)(["
        + " _./]?[(\\[]?(s|sec|secs|seconds|ms|msec|min|tr|point|index)[)\\]]?)?");
    private static final Pattern MAYBE_CLOCK = Pattern.compile("|#|t|tr|n|s|ms|id|no|nr|x|t[ _(\\[].*|time.*");
    private static final Pattern TIME_UNIT = Pattern.compile("(?:^|[ _./(\\[])(m?)s(?:ec|econds)?[)\\]]?$");

    private static final int DOUBLE_DIGITS = 16;
    private static final int MIN_RAMP = 5;
    private static final int MIN_RISE = 20;

    private long count;
    private boolean blank = true;
    private boolean floats = true;
    private boolean whole = true;
    private int digits;
    private int leadingPlace = Integer.MIN_VALUE;
    private double first;
    private double last;
    private double leastRise = Double.POSITIVE_INFINITY;
    private double mostRise = Double.NEGATIVE_INFINITY;

    void add(NumberCell number) {
        double value = number.value();
        if (number.significantDigits() > 0) {
            digits = Math.max(digits, number.significantDigits());
            leadingPlace = Math.max(leadingPlace, number.lastPlace() + number.significantDigits());
        }
        floats = floats && number.mayBeSingle();
        whole &= value == Math.rint(value);
        blank = false;
        follow(value);
    }

    void addMissing(String cell) {
        blank &= cell.isEmpty();
        follow(Double.NaN);
    }

    private void follow(double value) {
        if (count++ == 0) {
            first = value;
        } else {
            leastRise = Math.min(leastRise, value - last);
            mostRise = Math.max(mostRise, value - last);
        }
        last = value;
    }

    /** Returns whether every cell was empty. */
    boolean blank() {
        return blank;
    }

    /** Returns the place of the last digit of the largest values; 0 for full precision and for small counts. */
    double step() {
        return digits == 0 || digits >= DOUBLE_DIGITS || (whole && digits < 3)
                ? 0
                : Math.pow(10, leadingPlace - digits);
    }

    /** Returns whether the values may have been single precision before they were written. */
    boolean singlePrecision() {
        return floats;
    }

    /** Returns whether this is an index or a time, by its name or by its steady rise. */
    boolean isClock(String name, boolean leading) {
        String label = name.toLowerCase(Locale.ROOT);
        boolean rising = count > 1 && leastRise > 0;
        return (!name.isEmpty() && isClockName(name))
                || (rising && evenlySpaced() && count >= MIN_RAMP)
                || (rising
                        && leading
                        && count >= MIN_RISE
                        && MAYBE_CLOCK.matcher(label).matches());
    }

    static boolean isClockName(String name) {
        return CLOCK.matcher(name.toLowerCase(Locale.ROOT)).matches();
    }

    /** Returns the rate in Hz of a clock whose name gives its unit, or NaN. */
    double samplingRate(String name) {
        Matcher unit = TIME_UNIT.matcher(name.toLowerCase(Locale.ROOT));
        return unit.find() && evenlySpaced()
                ? (unit.group(1).isEmpty() ? 1 : 1000) * (count - 1) / (last - first)
                : Double.NaN;
    }

    private boolean evenlySpaced() {
        return mostRise - leastRise <= 1.5 * step() + 1e-6 * mostRise;
    }
}
