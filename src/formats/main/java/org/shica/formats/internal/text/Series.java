package org.shica.formats.internal.text;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Watches the numbers of one row or column go by, to tell how they were rounded and whether they count time. */
final class Series {
    private static final Pattern CLOCK = Pattern.compile("unnamed: ?\\d+|level_0|(sample|frame|row|scan|volume)s?["
            + " _.]?(no|nr|number|index|id)?\\.?|index|idx|zeit|temps|(time|times|timestamp|timepoint|datetime|seconds|onset|latency)(["
            + " _./]?[(\\[]?(s|sec|secs|seconds|ms|msec|min|tr|point|index)[)\\]]?)?");
    private static final Pattern COUNTER =
            Pattern.compile("(packet|sample|frame)?[ _.]?(count|counter)|(epoch|trial|run|block|session|packet)["
                    + " _.]?(no|nr|number|id|index)?|condition|trial_type");
    private static final Pattern MAYBE_CLOCK = Pattern.compile("|#|t|tr|n|s|ms|id|no|nr|x|t[ _(\\[].*|time.*");
    private static final Pattern TIME_UNIT = Pattern.compile("(?:^|[ _./(\\[])(m?)s(?:ec|econds)?[)\\]]?$");

    private static final int DOUBLE_DIGITS = 16;
    private static final int MIN_RAMP = 5;
    private static final int MIN_RISE = 20;

    /** The share of a counter's steps that repeat the step before; its wraps and losses make up the rest. */
    private static final double STEADY = 0.7;

    private final String name;
    private long count;
    private long steadyRises;
    private long standstills;
    private double lastRise;
    private double steadyRise;
    private boolean marked;
    private boolean blank = true;
    private boolean floats = true;
    private boolean whole = true;
    private int digits;
    private int leadingPlace = Integer.MIN_VALUE;
    private double last = Double.NaN;
    private double leastRise = Double.POSITIVE_INFINITY;
    private double mostRise = Double.NEGATIVE_INFINITY;

    Series(String name) {
        this.name = name;
    }

    String name() {
        return name;
    }

    void add(NumberCell number) {
        double value = number.value();
        if (number.significantDigits() > 0) {
            digits = Math.max(digits, number.significantDigits());
            leadingPlace = Math.max(leadingPlace, number.lastPlace() + number.significantDigits());
        }
        floats = floats && number.mayBeSingle();
        whole &= value == Math.rint(value);
        marked |= number.marked();
        blank = false;
        count++;
        double rise = value - last;
        if (!Double.isNaN(rise)) {
            leastRise = Math.min(leastRise, rise);
            mostRise = Math.max(mostRise, rise);
            if (rise > 0 && rise == lastRise) {
                steadyRises++;
                steadyRise = rise;
            }
            standstills += rise == 0 ? 1 : 0;
            lastRise = rise;
        }
        last = value;
    }

    void addMissing(String cell) {
        blank &= cell.isEmpty();
        last = Double.NaN;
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

    /** Returns whether this is an index, a counter or a time, by its name or by the way it rises. */
    boolean isClock(boolean leading) {
        boolean rising = leastRise > 0 && mostRise > 0;
        boolean even = mostRise - leastRise <= 1.5 * step() + 1e-6 * mostRise;
        boolean staircase = leastRise == 0 && mostRise > 0 && standstills >= STEADY * count && !marked;
        return hasClockName()
                || (whole && !blank && COUNTER.matcher(label()).matches())
                || (rising && even && count >= MIN_RAMP)
                || (count >= MIN_RISE
                        && ((rising && leading && MAYBE_CLOCK.matcher(label()).matches()) || counts() || staircase));
    }

    boolean hasClockName() {
        return CLOCK.matcher(label()).matches();
    }

    /** Returns whether this counts rows, and passes over some. */
    boolean skips() {
        return counts() && mostRise > steadyRise;
    }

    /** Returns whether this numbers the samples of a recording, so that a number passed over is a sample lost. */
    boolean numbersSamples() {
        return leastRise > 0 && label().matches("t|tr|(sample|frame|scan|volume|time ?point).*");
    }

    /** Returns the units in a second that the name states, or NaN. */
    double ticksPerSecond() {
        Matcher unit = TIME_UNIT.matcher(label());
        return !unit.find() ? Double.NaN : unit.group(1).isEmpty() ? 1 : 1000;
    }

    /** Returns whether this is a time whose name states no unit. */
    boolean isBareTime() {
        return label().matches("times?|onset|latency|zeit|temps") || (marked && label().equals("t"));
    }

    private boolean counts() {
        return whole && steadyRises >= STEADY * count;
    }

    private String label() {
        return name.toLowerCase(Locale.ROOT);
    }
}
