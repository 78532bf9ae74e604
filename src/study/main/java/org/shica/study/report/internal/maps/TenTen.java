package org.shica.study.report.internal.maps;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.shica.internal.data.ChannelNames;

/**
 * Electrodes of the 10-20 and 10-10 systems on a unit sphere: x to the right, y to the nose, z up.
 *
 * <p>A step of 10% along the midline is 22.5°, which puts Fpz, T7, Oz and T8 on the equator. That ring is cut in steps
 * of 18°, and holds the electrodes numbered 7 and 8. Each row is the circle through its two electrodes on the ring and
 * its electrode on the midline, cut in equal parts. Numbers 9 and 10 lie one step below the ring.
 */
final class TenTen {
    private static final double STEP = Math.toRadians(22.5);
    private static final double RING_STEP = Math.toRadians(18);

    /** From the nasion to the inion. */
    private static final List<String> ROWS = List.of("N", "FP", "AF", "F", "FC", "C", "CP", "P", "PO", "O", "I");

    private static final Map<String, String> TEMPORAL_ROWS = Map.of("FT", "FC", "T", "C", "TP", "CP");

    /** Ears, mastoids and two more, by the nearest place of the grid. */
    private static final Map<String, String> OTHER_NAMES =
            Map.of("A1", "T9", "A2", "T10", "M1", "TP9", "M2", "TP10", "O9", "I1", "O10", "I2");

    private static final Pattern LABEL = Pattern.compile("[A-Z]{1,2}(?:Z|10|[1-9])");

    private TenTen() {}

    /** Returns where the electrode of this name is, in any spelling, or nothing if the name is not a standard one. */
    static Optional<double[]> position(String label) {
        String canonical = ChannelNames.canonical(label);
        if (!LABEL.matcher(canonical).matches()) {
            return Optional.empty();
        }
        String name = OTHER_NAMES.getOrDefault(canonical, canonical);
        int split = name.length() - (name.endsWith("10") ? 2 : 1);
        String letters = name.substring(0, split);
        int number = name.endsWith("Z") ? 0 : Integer.parseInt(name.substring(split));
        int row = ROWS.indexOf(number >= 7 ? TEMPORAL_ROWS.getOrDefault(letters, letters) : letters);
        boolean shortRow = row < 2 || row > 8;
        if (row < 0 || (shortRow && number > 2)) {
            return Optional.empty();
        }
        double[] place = shortRow ? inShortRow(row, number > 0) : inRow(row, (number + 1) / 2);
        place[0] *= number % 2 == 1 ? -1 : 1;
        return Optional.of(place);
    }

    /** Rows N, Fp, O and I have one electrode on the midline, and one on each side of it. */
    private static double[] inShortRow(int row, boolean aside) {
        double turn = aside ? RING_STEP : 0;
        return at(Math.abs(row - 5) * STEP, row < 5 ? turn : Math.PI - turn);
    }

    /** Returns the place on the right side that is so many steps from the midline; the ring is at 4. */
    private static double[] inRow(int row, int steps) {
        if (steps == 5) {
            return at(5 * STEP, row * RING_STEP);
        }
        double[] middle = at((5 - row) * STEP, 0);
        double[] end = at(4 * STEP, row * RING_STEP);
        // The row's circle lies in the plane through its middle and the chord between its ends.
        double towardsY = middle[1] - end[1];
        double towardsZ = middle[2] - end[2];
        double sagitta = Math.hypot(towardsY, towardsZ);
        double radius = (end[0] * end[0] + sagitta * sagitta) / (2 * sagitta);
        double angle = Math.atan2(end[0], radius - sagitta) * steps / 4;
        double drop = radius * (1 - Math.cos(angle)) / sagitta;
        return new double[] {radius * Math.sin(angle), middle[1] - drop * towardsY, middle[2] - drop * towardsZ};
    }

    private static double[] at(double fromVertex, double fromNose) {
        double out = Math.sin(fromVertex);
        return new double[] {out * Math.sin(fromNose), out * Math.cos(fromNose), Math.cos(fromVertex)};
    }
}
