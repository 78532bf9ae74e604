package org.shica.formats.internal.io;

/** Orders names as people count: sub-2 before sub-10. */
public final class NaturalOrder {
    private NaturalOrder() {}

    /** Compares runs of digits by value and the rest by character, ignoring case unless nothing else differs. */
    public static int compare(String a, String b) {
        int order = key(a).compareToIgnoreCase(key(b));
        return order != 0 ? order : a.compareTo(b);
    }

    /** Returns a label without the zeros that pad a number. */
    public static String withoutZeros(String label) {
        return label.replaceFirst("^0+(?=\\d)", "");
    }

    /** Puts its length before each number, so that longer numbers sort later. */
    private static String key(String name) {
        StringBuilder key = new StringBuilder();
        for (int at = 0; at < name.length(); ) {
            int end = at;
            while (end < name.length() && Character.isDigit(name.charAt(end))) {
                end++;
            }
            if (end == at) {
                key.append(name.charAt(at++));
                continue;
            }
            while (at < end - 1 && name.charAt(at) == '0') {
                at++;
            }
            key.append('0').append((char) Math.min(end - at, '@')).append(name, at, end);
            at = end;
        }
        return key.toString();
    }
}
