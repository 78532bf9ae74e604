package org.shica.formats.internal.eeg;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.shica.formats.internal.signal.Channel;

/** Tells a channel's type from its name and unit, for the formats that have no field for it. */
final class Electrodes {
    private static final List<Map.Entry<String, Pattern>> TYPES = List.of(
            type("stim", "^(status|stim?( ?\\d+)?$|trig|marker|event|photic)"),
            type("eog", "eog"),
            type("ecg", "^e[ck]g|e[ck]g$"),
            type("emg", "emg"),
            type("resp", "^resp"),
            type("misc", "^(misc|aux|ex[gt] ?\\d|erg|gsr|eda|temp|plet|pulse|s[ap]o2|dc\\d|acc|gyr|audio)"),
            type("seeg", "^seeg"),
            type("ecog", "^ecog"));

    private Electrodes() {}

    /** Describes a channel whose values will be multiplied by {@link #toVolts}. */
    static Channel channel(String name, String unit) {
        boolean voltage = !Double.isNaN(volts(unit));
        String type = typeOf(name);
        return Channel.of(
                name, type.equals("eeg") && !voltage && !unit.isEmpty() ? "misc" : type, voltage ? "V" : unit);
    }

    static String typeOf(String name) {
        return TYPES.stream()
                .filter(type -> type.getValue().matcher(name).find())
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("eeg");
    }

    /** Returns the factor to volts, or 1 for a unit that is no voltage. */
    static double toVolts(String unit) {
        return Double.isNaN(volts(unit)) ? 1 : volts(unit);
    }

    /** The micro sign comes in Latin-1, Greek, Shift JIS and misread UTF-8. */
    private static double volts(String unit) {
        return switch (unit.toLowerCase(Locale.ROOT)) {
            case "v" -> 1;
            case "mv" -> 1e-3;
            case "uv", "\u00b5v", "\u03bcv", "\u0083\u00eav", "\u00e2\u00b5v", "microv", "microvolt", "microvolts" ->
                1e-6;
            case "nv" -> 1e-9;
            default -> Double.NaN;
        };
    }

    private static Map.Entry<String, Pattern> type(String type, String names) {
        return Map.entry(type, Pattern.compile(names, Pattern.CASE_INSENSITIVE));
    }
}
