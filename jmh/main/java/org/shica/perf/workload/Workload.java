package org.shica.perf.workload;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Stack;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;

/**
 * A simulated study in direct buffers. Half of its components are Gaussian and half Laplace, and all have noise
 * deviations drawn from U(0, 1), so that both ShICA-J and ShICA-ML can separate them. More channels than components get white noise of level 1.
 */
public final class Workload {
    private static final int BLOCK = 1024;

    /** Benchmarks that share a JVM come shape by shape, so the last study is worth keeping. */
    private static @Nullable Workload last;

    private final Shape shape;
    private final Views views;

    private Workload(Shape shape) {
        this.shape = shape;
        int gaussian = shape.components() / 2;
        Simulation sources = Simulation.gaussian(shape.views(), gaussian, shape.samples(), 0)
                .add(shape.components() - gaussian, SourceKind.LAPLACE, 0, 1);
        Simulation simulation = shape.channels() == shape.components() ? sources : sources.sensors(shape.channels(), 1);
        views = Views.wrap(
                shape.samples(),
                IntStream.range(0, shape.views())
                        .parallel()
                        .mapToObj(view -> drawn(simulation.source(view)))
                        .toArray(DoubleBuffer[]::new));
    }

    public static synchronized Workload of(Shape shape) {
        if (last == null || !last.shape.equals(shape)) {
            release();
            last = new Workload(shape);
        }
        return last;
    }

    /** Frees the study that was kept. Only a collection frees direct buffers. */
    public static synchronized void release() {
        if (last != null) {
            last = null;
            System.gc();
        }
    }

    public Shape shape() {
        return shape;
    }

    /** Returns the caller's buffers, which the engine uses in place when they are large. */
    public Views views() {
        return views;
    }

    /** Sums the covariance of the stacked views, as a fit does. */
    public Matrix covariance(Workers workers) {
        List<ViewReader> readers =
                views.sources().stream().map(ViewSource::open).toList();
        int[] channels = new int[shape.views()];
        Arrays.fill(channels, shape.components());
        try {
            return CovarianceSums.of(new Stack(readers, channels), channels, shape.samples(), workers, "")
                    .covariance();
        } finally {
            readers.forEach(ViewReader::close);
        }
    }

    private static DoubleBuffer drawn(ViewSource view) {
        int channels = view.info().channels();
        int samples = Math.toIntExact(view.info().samples());
        DoubleBuffer buffer = ByteBuffer.allocateDirect(Math.toIntExact((long) Double.BYTES * channels * samples))
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        double[] block = new double[channels * BLOCK];
        try (ViewReader reader = view.open()) {
            for (int first = 0; first < samples; first += BLOCK) {
                int count = Math.min(BLOCK, samples - first);
                reader.read(0, channels, first, count, block, 0, BLOCK);
                for (int c = 0; c < channels; c++) {
                    buffer.put(c * samples + first, block, c * BLOCK, count);
                }
            }
        }
        return buffer;
    }
}
