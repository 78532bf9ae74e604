package org.shica.study.internal.figure;

/** What an axis shows, and whether on a logarithmic scale. */
public record Axis(String label, boolean logarithmic) {
    public static Axis log(String label) {
        return new Axis(label, true);
    }

    public static Axis linear(String label) {
        return new Axis(label, false);
    }
}
