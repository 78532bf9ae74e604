package org.shica.simulation;

import java.util.SplittableRandom;

/** Independent random streams, one for each purpose and place, so that any block can be drawn on its own. */
final class Streams {
    static final int MIXING = 1;
    static final int LEVELS = 2;
    static final int SOURCES = 3;
    static final int NOISE = 4;
    static final int SENSORS = 5;

    private Streams() {}

    static SplittableRandom of(long seed, int purpose, long row, long page) {
        return new SplittableRandom(scramble(scramble(scramble(scramble(seed) + purpose) + row) + page));
    }

    private static long scramble(long value) {
        return new SplittableRandom(value).nextLong();
    }
}
