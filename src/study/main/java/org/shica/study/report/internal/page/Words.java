package org.shica.study.report.internal.page;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers and lists as they stand in a sentence, the same in every locale. */
public final class Words {
    private static final int LISTED = 10;
    private static final String UNKNOWN = "–";

    /** Such as "_bold.nii.gz", but not the ".5" of a number. */
    private static final Pattern LAST_WORDS = Pattern.compile("[._-][A-Za-z][^/\\\\]*$");

    private Words() {}

    /** Returns a value to three significant digits. */
    public static String brief(double value) {
        return brief(value, 3);
    }

    /** Returns a value to so many significant digits. */
    public static String brief(double value, int digits) {
        if (!Double.isFinite(value)) {
            return UNKNOWN;
        }
        return plain(new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros());
    }

    /** Returns a value with a fixed number of decimals. */
    public static String fixed(double value, int decimals) {
        return Double.isFinite(value) ? plain(new BigDecimal(value).setScale(decimals, RoundingMode.HALF_UP)) : UNKNOWN;
    }

    /** Returns a share as "3.4%" or "57%". */
    public static String percent(double share) {
        return Double.isFinite(share) ? fixed(100 * share, Math.abs(share) < 0.0995 ? 1 : 0) + "%" : UNKNOWN;
    }

    /** Returns "p = 0.012", or "p < 0.001". */
    public static String pValue(double value) {
        return value < 0.001 ? "p < 0.001" : "p = " + fixed(value, value < 0.1 ? 3 : 2);
    }

    /** Returns "1 view" or "1,200 views". */
    public static String count(long count, String noun) {
        StringBuilder digits = new StringBuilder(Long.toString(count));
        for (int at = digits.length() - 3; at > 0; at -= 3) {
            digits.insert(at, ',');
        }
        return digits + " " + noun + (count == 1 ? "" : noun.endsWith("s") ? "es" : "s");
    }

    /** Returns "a, b and c", cut short if there are many. There must be at least one item. */
    public static String list(List<String> items) {
        if (items.size() > LISTED + 1) {
            return String.join(", ", items.subList(0, LISTED)) + " and " + (items.size() - LISTED) + " more";
        }
        int last = items.size() - 1;
        return (last == 0 ? "" : String.join(", ", items.subList(0, last)) + " and ") + items.get(last);
    }

    /** Returns "0", "1" and so on. */
    public static List<String> indices(int count) {
        List<String> indices = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            indices.add(Integer.toString(k));
        }
        return indices;
    }

    /** Returns file names without the folder and the ending that they all have. */
    public static List<String> shortNames(List<String> names) {
        String first = names.get(0);
        String folder = first;
        String ending = first;
        for (String name : names) {
            while (!name.startsWith(folder)) {
                folder = folder.substring(0, folder.length() - 1);
            }
            while (!name.endsWith(ending)) {
                ending = ending.substring(1);
            }
        }
        int start = Math.max(folder.lastIndexOf('/'), folder.lastIndexOf('\\')) + 1;
        Matcher words = LAST_WORDS.matcher(ending);
        int cut = words.find() ? words.group().length() : 0;
        List<String> shortened = new ArrayList<>();
        for (String name : names) {
            shortened.add(start < name.length() - cut ? name.substring(start, name.length() - cut) : name);
        }
        return shortened;
    }

    private static String plain(BigDecimal value) {
        return value.toPlainString().replace('-', '−');
    }
}
