package org.shica.internal.arithmetic.blas;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Objects;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas_nolapack;

/** One thread's product of an operator with a few frames. A call allocates nothing, and the collector frees the memory. */
public final class FrameProduct {
    private static final int CACHE_LINE = 64;

    private final int rows;
    private final int depth;
    private final int capacity;
    private final int stride;
    private final DoubleBuffer frames;
    private final DoubleBuffer product;

    /** Each keeps its buffer alive. */
    private final DoublePointer operatorStart;

    private final DoublePointer framesStart;
    private final DoublePointer productStart;
    private final NativeCall call = new NativeCall();

    /**
     * Makes room.
     *
     * @param operator rows × depth
     * @param capacity the most frames of one product
     * @param stride between the rows of a product, at least the capacity
     */
    public FrameProduct(double[] operator, int rows, int capacity, int stride) {
        NativeLibrary.require();
        this.rows = rows;
        this.capacity = Objects.checkIndex(capacity, stride + 1);
        this.stride = stride;
        depth = operator.length / rows;
        frames = direct(Math.multiplyExact(capacity, depth));
        product = direct(rows * stride);
        operatorStart = new DoublePointer(direct(operator.length).put(0, operator));
        framesStart = new DoublePointer(frames);
        productStart = new DoublePointer(product);
    }

    /** Returns where the frames go, each with its values side by side. */
    public DoubleBuffer frames() {
        return frames;
    }

    /** Writes operator × frames for the first few frames: row r of frame t goes to r × stride + t. */
    public void multiply(int count, double[] into) {
        Objects.checkIndex(count, capacity + 1);
        int step = count == capacity ? stride : count;
        try (NativeCall unused = call.open()) {
            openblas_nolapack.cblas_dgemm(
                    CblasRowMajor, CblasNoTrans, CblasTrans, rows, count, depth,
                    1, operatorStart, depth, framesStart, depth, 0, productStart, step);
        }
        for (int r = 0; r < rows; r++) {
            product.get(r * step, into, r * stride, count);
        }
    }

    private static DoubleBuffer direct(int values) {
        return ByteBuffer.allocateDirect(Math.addExact(Math.multiplyExact(values, Double.BYTES), 2 * CACHE_LINE))
                .alignedSlice(CACHE_LINE)
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
    }
}
