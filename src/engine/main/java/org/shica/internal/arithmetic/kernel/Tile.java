package org.shica.internal.arithmetic.kernel;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.io.Serializable;
import org.shica.internal.arithmetic.blas.FloatMatrix;
import org.shica.internal.arithmetic.blas.NativeArray;

/**
 * Up to {@link Kernels#TILE} samples of some rows, on the heap, where a cluster can cache, spill and send them. Not a
 * record, which Kryo cannot write.
 *
 * <p>The rows are kept in bands. As one array, a tall tile would take whole regions of the collector's heap, and waste
 * up to half of them.
 */
public final class Tile implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The rows of a band. The last one is padded to whole blocks of four, which the kernels take at once. */
    static final int BAND = 48;

    private final int rows;
    private final int samples;

    /** Row r of a band starts at r × TILE. One of the two has no bands. */
    private final double[][] doubles;

    private final float[][] floats;

    /** Makes a tile of zeros, whose values are rounded to single precision if that is asked for. */
    public Tile(int rows, int samples, boolean single) {
        this.rows = rows;
        this.samples = samples;
        int bands = (rows + BAND - 1) / BAND;
        doubles = new double[single ? 0 : bands][];
        floats = new float[single ? bands : 0][];
        for (int band = 0; band < bands; band++) {
            int length = Math.min(BAND, (rows - band * BAND + 3) / 4 * 4) * TILE;
            if (single) {
                floats[band] = new float[length];
            } else {
                doubles[band] = new double[length];
            }
        }
    }

    public int rows() {
        return rows;
    }

    public int samples() {
        return samples;
    }

    /** Copies some rows' samples from {@code first} on: row firstRow + r, sample first + t goes to offset + r × stride + t. */
    public void read(int firstRow, int rowCount, int first, int count, double[] into, int offset, int stride) {
        for (int r = 0; r < rowCount; r++) {
            int band = (firstRow + r) / BAND;
            int from = (firstRow + r) % BAND * TILE + first;
            int to = offset + r * stride;
            if (doubles.length > 0) {
                System.arraycopy(doubles[band], from, into, to, count);
            } else {
                for (int t = 0; t < count; t++) {
                    into[to + t] = floats[band][from + t];
                }
            }
        }
    }

    /** Stores values that are laid out as for reading. */
    public void write(int firstRow, int rowCount, int first, int count, double[] values, int offset, int stride) {
        for (int r = 0; r < rowCount; r++) {
            int band = (firstRow + r) / BAND;
            int to = (firstRow + r) % BAND * TILE + first;
            int from = offset + r * stride;
            if (doubles.length > 0) {
                System.arraycopy(values, from, doubles[band], to, count);
            } else {
                for (int t = 0; t < count; t++) {
                    floats[band][to + t] = (float) values[from + t];
                }
            }
        }
    }

    /** Copies the whole tile to native memory of either precision, where it has {@link Kernels#TILE} between rows. */
    public void copyTo(NativeArray into) {
        for (int band = 0; band * BAND < rows; band++) {
            long index = (long) band * BAND * TILE;
            int length = Math.min(BAND, rows - band * BAND) * TILE;
            if (doubles.length > 0) {
                into.write(index, doubles[band], 0, length);
            } else if (into instanceof FloatMatrix single) {
                single.write(index, floats[band], 0, length);
            } else {
                double[] widened = new double[length];
                read(band * BAND, length / TILE, 0, TILE, widened, 0, TILE);
                into.write(index, widened, 0, length);
            }
        }
    }

    /** Returns the bands themselves, or none if they are in single precision. */
    double[][] bands() {
        return doubles;
    }
}
