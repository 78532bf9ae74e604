package org.shica.study.report.internal.page;

import java.util.Map;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * The unit in which a page shows what was measured.
 *
 * @param factor by which the files' values are multiplied
 */
public record Unit(String name, double factor) {
    /** The name of the unit of recordings that state none. */
    public static final String ARBITRARY = "a.u.";

    private static final Map<String, Unit> CUSTOMARY =
            Map.of("V", new Unit("µV", 1e6), "T", new Unit("fT", 1e15), "T/m", new Unit("fT/cm", 1e13));

    private static final Map<String, String> SI_UNITS =
            Map.of("eeg", "V", "ecog", "V", "seeg", "V", "dbs", "V", "mag", "T", "grad", "T/m");

    /** Returns the SI unit of a type of sensor, or nothing if it has none. */
    public static String ofSensor(String type) {
        return SI_UNITS.getOrDefault(type, "");
    }

    /** Returns the unit that MNE would plot, in place of that of the files. */
    public static Unit customary(String stated) {
        return CUSTOMARY.getOrDefault(stated, new Unit(stated, 1));
    }

    /** Returns the files' values in this unit: the same array, if nothing changes. */
    public double[] convert(double[] values) {
        return factor == 1 ? values : Vectors.map(values, value -> value * factor);
    }

    /** Returns one of the files' values as "699 fT". */
    public String text(double value) {
        return Words.brief(value * factor) + " " + name;
    }
}
