package org.shica.internal.reduction.shared;

import java.util.stream.IntStream;

/** The samples cut into contiguous folds, and each fold into tiles of nearly equal length. */
public final class Folds {
    public static final int COUNT = 4;

    /** Stands for no fold, where a fold is to be left out. */
    static final int NONE = -1;

    private final long samples;
    private final int tilesPerFold;

    Folds(long samples, int maxTile) {
        this.samples = samples;
        tilesPerFold = Math.toIntExact((samples + (long) COUNT * maxTile - 1) / ((long) COUNT * maxTile));
    }

    long samples() {
        return samples;
    }

    int tiles() {
        return COUNT * tilesPerFold;
    }

    int firstTile(int fold) {
        return fold * tilesPerFold;
    }

    /** Returns a tile's first sample, or the number of samples after the last tile. */
    long start(int tile) {
        return tile * samples / tiles();
    }

    int length(int tile) {
        return (int) (start(tile + 1) - start(tile));
    }

    /** Returns the room for any tile's samples, in whole cache lines. */
    int width() {
        return (int) ((samples + tiles() - 1) / tiles() + 15) / 16 * 16;
    }

    long samplesIn(int fold) {
        return start(firstTile(fold + 1)) - start(firstTile(fold));
    }

    /** Returns the folds other than one. */
    static int[] without(int fold) {
        return IntStream.range(0, COUNT).filter(other -> other != fold).toArray();
    }
}
