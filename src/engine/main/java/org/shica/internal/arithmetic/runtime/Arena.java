package org.shica.internal.arithmetic.runtime;

import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.blas.ScratchFile;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * Native matrices of one precision, which are all freed when it closes. What the budget does not hold goes to a scratch
 * file, and behaves the same there. Thread-safe.
 */
public final class Arena implements AutoCloseable {
    /** A matrix this small is not worth a file. */
    private static final long MIN_SPILLED = 2L << 20;

    private final boolean single;
    private final Memory memory;
    private final Owner owner = new Owner();
    private @Nullable ScratchFile file;
    private long reserved;
    private boolean closed;

    public Arena(boolean single, Memory memory) {
        this.single = single;
        this.memory = memory;
    }

    /** Returns an arena for matrices of so many values in all. Unless the budget holds them all now, none takes memory. */
    public static Arena forAll(long values, boolean single, Memory memory) {
        Arena arena = new Arena(single, memory);
        long bytes = NativeArray.bytes(values, 1, single);
        if (bytes >= MIN_SPILLED && !memory.admits(bytes)) {
            arena.file(bytes);
        }
        return arena;
    }

    public boolean single() {
        return single;
    }

    public synchronized boolean spilled() {
        return file != null;
    }

    /** Returns another arena of this precision and budget, which the caller closes. */
    public Arena sibling() {
        return new Arena(single, memory);
    }

    /** Returns a matrix of zeros. */
    public NativeArray array(long rows, int columns) {
        return allocate(rows, columns, true);
    }

    /** Returns a matrix of zeros. */
    public Block block(int rows, int columns) {
        return array(rows, columns).all();
    }

    /** Returns a matrix for a caller that writes each value before it reads it. */
    public NativeArray unfilled(long rows, int columns) {
        return allocate(rows, columns, false);
    }

    public Block copyOf(Matrix matrix) {
        Block block = unfilled(matrix.rows(), matrix.columns()).all();
        block.write(matrix.data(), 0);
        return block;
    }

    @Override
    public synchronized void close() {
        closed = true;
        owner.close();
        memory.count(-reserved);
        reserved = 0;
    }

    private synchronized NativeArray allocate(long rows, int columns, boolean zeros) {
        if (closed) {
            throw new IllegalStateException("This arena is closed.");
        }
        long bytes = NativeArray.bytes(rows, columns, single);
        if (bytes >= MIN_SPILLED && bytes <= ScratchFile.MAX_BYTES && (file != null || !memory.admits(bytes))) {
            return owner.own(file(bytes).array(rows, columns, single));
        }
        if (bytes > ScratchFile.MAX_BYTES) {
            Memory.require(0, bytes, "A matrix of " + rows + " × " + columns, "use fewer channels or subjects");
        }
        NativeArray array = owner.own(NativeArray.of(rows, columns, single, zeros));
        memory.count(bytes);
        reserved += bytes;
        return array;
    }

    private synchronized ScratchFile file(long expected) {
        if (file == null) {
            file = owner.own(new ScratchFile(memory.scratch(), expected));
        }
        return file;
    }
}
