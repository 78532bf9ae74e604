package org.shica.internal.model;

import java.util.List;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Projection;

/** Sums over one left-out view's samples, from which the R² of any maps follows without reading it again. */
public final class PredictionError {
    /** Of the channels with the others' sources, of those with themselves, and of each channel with itself. */
    private final Matrix cross;

    private Matrix sources;
    private final double[] squares;

    private PredictionError(int channels, int components) {
        cross = new Matrix(channels, components);
        sources = new Matrix(components, components);
        squares = new double[channels];
    }

    /** Returns empty sums for each of a model's views. */
    public static List<PredictionError> forEachView(ModelState model) {
        return model.views().stream()
                .map(view -> new PredictionError(view.mean().length, model.components()))
                .toList();
    }

    public void add(LeaveOneOut.LeftOut stretch) {
        Matrix others = stretch.others();
        int count = others.columns();
        int height = Projection.wideBlock(squares.length, count);
        sources = sources.plus(1, others.timesTransposed(others));
        for (int from = 0; from < squares.length; from += height) {
            Matrix block = new Matrix(Math.min(height, squares.length - from), count);
            stretch.centred().read(from, block.rows(), stretch.first(), count, block.data(), 0, count);
            stretch.unknown().stream().forEach(t -> block.setBlock(0, t, new Matrix(block.rows(), 1)));
            cross.setBlock(
                    from, 0, block.timesTransposed(others).plus(1, cross.block(from, 0, block.rows(), others.rows())));
            for (int c = 0; c < block.rows(); c++) {
                squares[from + c] += Vectors.dot(block.data(), c * count, block.data(), c * count, count);
            }
        }
    }

    /** Returns the mean R² of the channels that are used and vary, or NaN if there are none. Maps are channels × p. */
    public double r2(Matrix maps) {
        int p = maps.columns();
        double[] gain = cross.scaled(2).plus(-1, maps.times(sources)).data();
        return IntStream.range(0, squares.length)
                .filter(c -> squares[c] > 0)
                .mapToDouble(c -> Vectors.dot(maps.data(), c * p, gain, c * p, p) / squares[c])
                .average()
                .orElse(Double.NaN);
    }
}
