package org.shica.study.internal.figure;

import java.util.Arrays;

/** Each method's name for people, and its colour from the Okabe-Ito palette, which colour-blind readers can tell apart. */
public enum MethodStyle {
    ML("ml", "ShICA-ML", 0xD55E00, 0),
    J("j", "ShICA-J", 0x0072B2, 1),
    MCCA("mcca", "Multiset CCA", 0x56B4E9, 2),
    MVICA("mvica", "MultiViewICA", 0x009E73, 3),
    CANICA("canica", "CanICA", 0xCC79A7, 4),
    GROUPICA("groupica", "GroupICA", 0xE69F00, 5),
    SRM("srm", "SRM", 0x555555, 6);

    private final String method;
    private final String label;
    private final int colour;
    private final int marker;

    MethodStyle(String method, String label, int colour, int marker) {
        this.method = method;
        this.label = label;
        this.colour = colour;
        this.marker = marker;
    }

    public static MethodStyle of(String method) {
        return Arrays.stream(values())
                .filter(style -> style.method.equals(method))
                .findFirst()
                .orElseThrow();
    }

    public String label() {
        return label;
    }

    int colour() {
        return colour;
    }

    /** Returns the place of its marker in JFreeChart's sequence of shapes. */
    int marker() {
        return marker;
    }
}
