package org.shica.canary;

import java.util.List;

/** One deliberate fault for each checker. */
final class Faults {
    int forJavac(List raw) {
        return raw.size();
    }

    boolean forErrorProne(String left, String right) {
        return left == right;
    }

    String forNullAway() {
        return null;
    }
}
