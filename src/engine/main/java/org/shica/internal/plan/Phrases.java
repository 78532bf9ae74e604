package org.shica.internal.plan;

import java.util.List;
import java.util.stream.Collectors;

/** Lists as they stand in a message. */
public final class Phrases {
    private static final int MAX_LISTED = 6;

    private Phrases() {}

    /** Returns the first few items, and how many more there are. */
    public static String listed(List<?> items) {
        return listed(items, MAX_LISTED);
    }

    public static String listed(List<?> items, int most) {
        String shown = items.stream().limit(most).map(String::valueOf).collect(Collectors.joining(", "));
        return items.size() > most ? shown + " and " + (items.size() - most) + " more" : shown;
    }

    /** Returns "component 3" or "components 0, 3". */
    public static String components(List<Integer> indices) {
        return (indices.size() == 1 ? "component " : "components ") + listed(indices);
    }
}
