package org.shica.study.internal.figure;

/**
 * What an axis shows, and whether on a logarithmic scale.
 *
 * @param floor a value below this is named in words and not drawn, lest it flatten the others
 */
public record Axis(String label, boolean logarithmic, double floor) {
    public static Axis log(String label) {
        return new Axis(label, true, Double.NEGATIVE_INFINITY);
    }

    public static Axis linear(String label) {
        return new Axis(label, false, Double.NEGATIVE_INFINITY);
    }
}
