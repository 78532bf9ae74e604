package org.shica.formats.internal.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Locale;
import java.util.Set;

/** Parses cells, one after another, and tells how finely the last was written. */
public final class NumberCell {
    private static final Set<String> MISSING = Set.of("", "nan", "-nan", "+nan", "na", "n/a", "#n/a", "null", "none");
    private static final String GROUP_MARKS = " '\u00A0\u2009\u202F\u2019";
    private static final int EXACT_DIGITS = 15;
    private static final double[] EXACT_POWERS = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private final char decimalMark;
    private String text = "";
    private int at;
    private long mantissa;
    private int digits;
    private int lastPlace;
    private boolean marked;
    private double value;

    NumberCell(char decimalMark) {
        this.decimalMark = decimalMark;
    }

    /** Returns whether a cell is empty, or a word for a missing value. */
    public static boolean isMissing(String cell) {
        return MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Returns whether the cell is a number or an infinity. */
    boolean parse(String cell) {
        text = cell;
        at = 0;
        mantissa = 0;
        lastPlace = 0;
        digits = 0;
        int sign = sign();
        int start = at;
        int whole = digitRun();
        int groups = whole >= 1 && whole <= 3 && !isAt(decimalMark) ? groups() : 0;
        // Alone, 1,234 may as well be a decimal of another convention.
        boolean loneGroup = groups == 1 && GROUP_MARKS.indexOf(text.charAt(at - 4)) < 0;
        marked = accept(decimalMark);
        int decimals = marked ? digitRun() : 0;
        if (whole + decimals == 0) {
            value = sign * Double.POSITIVE_INFINITY;
            return text.substring(start).equalsIgnoreCase("inf")
                    || text.substring(start).equalsIgnoreCase("infinity");
        }
        lastPlace = -decimals;
        int end = at;
        if ((loneGroup && !marked)
                || (marked && decimals == 0 && decimalMark == ',')
                || !exponent()
                || at < text.length()) {
            return false;
        }
        value = sign * magnitude(start, end);
        return true;
    }

    double value() {
        return value;
    }

    /** Returns the digits written from the first that is not zero. */
    int significantDigits() {
        return digits;
    }

    /** Returns the power of ten of the last digit written. */
    int lastPlace() {
        return lastPlace;
    }

    /** Returns whether a number in single precision would be written with these digits. */
    boolean mayBeSingle() {
        double lastDigit = lastPlace <= 0 && -lastPlace < EXACT_POWERS.length
                ? 1 / EXACT_POWERS[-lastPlace]
                : Math.pow(10, lastPlace);
        return Math.abs(value - (float) value) < lastDigit || value == (float) value;
    }

    /** Returns whether a decimal mark was written. */
    boolean marked() {
        return marked;
    }

    /** Returns whether the decimal mark could as well separate thousands, as in 1,234. */
    boolean couldBeThousands() {
        return marked
                && lastPlace == -3
                && digits >= 4
                && digits <= 6
                && text.lastIndexOf(decimalMark) == text.length() - 4;
    }

    /** Takes the range of the text that holds the digits. */
    private double magnitude(int start, int end) {
        if (digits > EXACT_DIGITS || Math.abs(lastPlace) >= EXACT_POWERS.length) {
            StringBuilder plain = new StringBuilder(end - start + 8);
            for (int k = start; k < end; k++) {
                if (isDigit(text.charAt(k))) {
                    plain.append(text.charAt(k));
                }
            }
            return NumberInput.parseDouble(plain.append('e').append(lastPlace).toString(), true);
        }
        return lastPlace < 0 ? mantissa / EXACT_POWERS[-lastPlace] : mantissa * EXACT_POWERS[lastPlace];
    }

    private int groups() {
        char otherMark = decimalMark == '.' ? ',' : '.';
        int groups = 0;
        while (at < text.length() && (text.charAt(at) == otherMark || GROUP_MARKS.indexOf(text.charAt(at)) >= 0)) {
            int start = at++;
            if (digitRun() != 3) {
                at = start;
                break;
            }
            groups++;
        }
        return groups;
    }

    private boolean exponent() {
        if (!accept('e') && !accept('E') && !accept('d') && !accept('D')) {
            return true;
        }
        int sign = sign();
        int start = at;
        int exponent = 0;
        while (at < text.length() && isDigit(text.charAt(at)) && at - start < 4) {
            exponent = 10 * exponent + text.charAt(at++) - '0';
        }
        lastPlace += sign * exponent;
        return at > start;
    }

    private int sign() {
        if (accept('-') || accept('\u2212')) {
            return -1;
        }
        accept('+');
        return 1;
    }

    private int digitRun() {
        int start = at;
        int next = start;
        long sum = mantissa;
        while (digits == 0 && next < text.length() && text.charAt(next) == '0') {
            next++;
        }
        int firstSignificant = next;
        for (; next < text.length() && isDigit(text.charAt(next)); next++) {
            sum = 10 * sum + text.charAt(next) - '0';
        }
        digits += next - firstSignificant;
        mantissa = sum;
        at = next;
        return next - start;
    }

    private static boolean isDigit(char character) {
        return character >= '0' && character <= '9';
    }

    private boolean accept(char expected) {
        boolean found = isAt(expected);
        at += found ? 1 : 0;
        return found;
    }

    private boolean isAt(char expected) {
        return at < text.length() && text.charAt(at) == expected;
    }
}
