package org.shica.internal.arithmetic.blas;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;

import java.lang.ref.Reference;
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

    private final DoubleBuffer frames;
    private final DoubleBuffer product;

    /** Each keeps its buffer alive. */
    private final DoublePointer operatorStart;

    private final Place framesStart = new Place();
    private final DoublePointer productStart;
    private final NativeCall call = new NativeCall();

    private static final class Place extends DoublePointer {
        /** Returns whether BLAS may read there. Some direct buffers have no address, and C wants doubles aligned. */
        boolean moveTo(DoubleBuffer direct, int index) {
            long start = getDirectBufferAddress(direct);
            address = start + (long) index * Double.BYTES;
            return start != 0 && start % Double.BYTES == 0;
        }
    }

    /**
     * Makes room.
     *
     * @param operator depth × rows, since BLAS is twice as fast that way round
     * @param capacity the most frames of one product
     */
    public FrameProduct(double[] operator, int rows, int capacity) {
        NativeLibrary.require();
        this.rows = rows;
        this.capacity = capacity;
        depth = operator.length / rows;
        frames = direct(Math.multiplyExact(capacity, depth));
        product = direct(rows * capacity);
        operatorStart = new DoublePointer(direct(operator.length).put(0, operator));
        productStart = new DoublePointer(product);
    }

    /** Returns room for frames, each with its values side by side. */
    public DoubleBuffer frames() {
        return frames;
    }

    /**
     * Writes the outputs of each frame side by side. The frames are used where they lie if BLAS can read
     * them there, and are otherwise copied to {@link #frames}.
     */
    public void multiply(DoubleBuffer given, int from, int count, double[] into) {
        Objects.checkFromIndexSize(from, Objects.checkIndex(count, capacity + 1) * depth, given.limit());
        if (given.isDirect() && given.order().equals(ByteOrder.nativeOrder()) && framesStart.moveTo(given, from)) {
            // This throws if the buffer's memory has been freed, or belongs to another thread.
            given.get(from);
        } else {
            framesStart.moveTo(frames.put(0, given, from, count * depth), 0);
        }

        try (NativeCall unused = call.open()) {
            openblas_nolapack.cblas_dgemm(
                    CblasRowMajor,
                    CblasNoTrans,
                    CblasNoTrans,
                    count,
                    rows,
                    depth,
                    1,
                    framesStart,
                    depth,
                    operatorStart,
                    rows,
                    0,
                    productStart,
                    rows);
        } finally {
            Reference.reachabilityFence(given);
        }
        product.get(0, into, 0, count * rows);
    }

    private static DoubleBuffer direct(int values) {
        return ByteBuffer.allocateDirect(Math.addExact(Math.multiplyExact(values, Double.BYTES), 2 * CACHE_LINE))
                .alignedSlice(CACHE_LINE)
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
    }
}
