package org.shica.formats.internal.eeg;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shica.formats.internal.signal.Channel;

/** Tells a channel's type from its name and unit, for the formats that have no field for it. */
final class Electrodes {
    private static final List<Map.Entry<String, Pattern>> TYPES = List.of(
            type("stim", "^(status|stim?( ?\\d+)?$|stim |trig|marker|event|photic)"),
            type("eog", "eog"),
            type("ecg", "^e[ck]g|e[ck]g$"),
            type("emg", "emg"),
            type("resp", "^resp"),
            type("misc", "^(misc|aux|ex[gt] ?\\d|erg|gsr|eda|temp|plet|pulse|s[ap]o2|dc\\d|acc|gyr|audio)"),
            type("seeg", "^seeg"),
            type("ecog", "^ecog"));

    /** EDF+ puts a type and a space before a channel's name. */
    private static final Pattern TYPED = Pattern.compile(
            "(?i)(eeg|seeg|ecog|dbs|eog|ecg|emg|stim|resp|misc|bio|temp|sao2|light|sound) +(?!\\d+$)(.+)");

    /** Depth electrodes are named after where they lie: anterior cingulate cortex, temporal lobe, a gyrus. */
    private static final Pattern DEPTH_CONTACT =
            Pattern.compile("(?i)(?!accel|temperat|gyro|(acc|gyr)[ _-]?[xyz])(acc|temp|gyr).*\\d");

    /** The micro sign comes in Latin-1, Greek, Shift JIS and either way misread. */
    private static final Pattern PREFIXED = Pattern.compile(
            "(|[mMnuU\u00b5\u03bc\ufffd]|\u0083\u00ca|\u00c2\u00b5|[mM]icro|[mM]illi)([vV](?:olts?)?|S)");

    private Electrodes() {}

    /** Describes a channel whose values will be multiplied by {@link #toSi}. */
    static Channel channel(String name, String unit) {
        Matcher prefixed = PREFIXED.matcher(unit);
        String base = prefixed.matches() ? prefixed.group(2).toUpperCase(Locale.ROOT) : unit;
        boolean voltage = base.matches("V(OLTS?)?");
        String type = typeOf(name);
        return Channel.of(
                name, type.equals("eeg") && !voltage && !unit.isEmpty() ? "misc" : type, voltage ? "V" : base);
    }

    /** Returns the type of a channel that holds a voltage. */
    static String typeOf(String name) {
        Matcher typed = TYPED.matcher(name);
        if (!typed.matches()) {
            return DEPTH_CONTACT.matcher(name).matches() ? "eeg" : guess(name);
        }
        String stated = typed.group(1).toLowerCase(Locale.ROOT);
        return switch (stated) {
            // Exporters put EEG before every channel that they know no better.
            case "eeg" ->
                typed.group(2).matches("(?i).*(eog|e[ck]g|emg).*|status|sti ?\\d+") ? guess(typed.group(2)) : stated;
            case "bio", "temp", "sao2", "light", "sound" -> "misc";
            default -> stated;
        };
    }

    private static String guess(String name) {
        return TYPES.stream()
                .filter(type -> type.getValue().matcher(name).find())
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("eeg");
    }

    /** Returns the factor to volts or siemens, or 1 for any other unit. */
    static double toSi(String unit) {
        Matcher prefixed = PREFIXED.matcher(unit);
        return switch (prefixed.matches() ? prefixed.group(1).toLowerCase(Locale.ROOT) : "") {
            case "" -> 1;
            case "m", "milli" -> 1e-3;
            case "n" -> 1e-9;
            default -> 1e-6;
        };
    }

    private static Map.Entry<String, Pattern> type(String type, String names) {
        return Map.entry(type, Pattern.compile(names, Pattern.CASE_INSENSITIVE));
    }
}
