package org.shica.spark.internal.rows;

import static org.shica.internal.fit.backend.TileBlock.TILE_SAMPLES;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.shica.InvalidInputException;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.fit.backend.TileBlock;
import org.shica.spark.internal.blocks.LazyIterators;

/**
 * Turns rows into tiles, and refuses bad ones by their column.
 *
 * @param fields each column's position in a row
 * @param channels the length of each column's vectors
 * @param authority who says so, for messages: "its first row" or "the model"
 */
record ViewColumns(List<String> names, int[] fields, int[] channels, String authority) implements Serializable {
    /** Takes the lengths from a row that holds these columns and no others. */
    static ViewColumns like(Row first, List<String> names) {
        int[] fields = new int[names.size()];
        int[] channels = new int[fields.length];
        for (int i = 0; i < fields.length; i++) {
            fields[i] = i;
            channels[i] = vector(first, i, names.get(i)).size();
            if (channels[i] == 0) {
                throw new InvalidInputException(label(names.get(i)) + " holds an empty vector. Give each view data.");
            }
        }
        return new ViewColumns(List.copyOf(names), fields, channels, "its first row");
    }

    int totalChannels() {
        return Arrays.stream(channels).sum();
    }

    Iterator<TileBlock> blocks(Iterator<Row> rows) {
        Iterator<Tile> tiles = LazyIterators.iterator(rows::hasNext, () -> nextTile(rows));
        return LazyIterators.iterator(tiles::hasNext, () -> TileBlock.next(tiles, 1));
    }

    List<ViewSource> views(TileBlock block) {
        return block.views(names, channels);
    }

    private Tile nextTile(Iterator<Row> rows) {
        double[] values = new double[totalChannels() * TILE_SAMPLES];
        int samples = 0;
        for (; samples < TILE_SAMPLES && rows.hasNext(); samples++) {
            Row row = rows.next();
            for (int i = 0, at = samples; i < fields.length; i++) {
                for (double value : checked(row, i)) {
                    values[at] = value;
                    at += TILE_SAMPLES;
                }
            }
        }
        Tile tile = new Tile(totalChannels(), samples, false);
        tile.write(0, tile.rows(), 0, samples, values, 0, TILE_SAMPLES);
        return tile;
    }

    private double[] checked(Row row, int view) {
        String name = names.get(view);
        Vector vector = vector(row, fields[view], name);
        if (vector.size() != channels[view]) {
            throw new InvalidInputException(label(name) + " holds a vector of " + vector.size() + " channels, but "
                    + authority + " has " + channels[view] + ". Give every row the same channels.");
        }
        double[] values = vector.toArray();
        for (int c = 0; c < values.length; c++) {
            // A larger value would overflow in a sum of squares.
            if (!(Math.abs(values[c]) < 1e140)) {
                throw new InvalidInputException(label(name) + " holds " + values[c] + " in channel " + c
                        + " (counting from 0). Repair the value, or filter such rows out.");
            }
        }
        return values;
    }

    private static Vector vector(Row row, int field, String name) {
        if (row.get(field) instanceof Vector vector) {
            return vector;
        }
        throw new InvalidInputException(
                label(name) + " holds a null. Filter such rows out, as with DataFrame.na().drop().");
    }

    private static String label(String name) {
        return "Column \"" + name + "\"";
    }
}
