package org.shica.internal.arithmetic.blas;

import java.nio.ByteBuffer;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;
import org.shica.ResourceException;

/**
 * Native memory that starts at a cache line.
 *
 * @param mapping what keeps it alive, if it is part of a file
 */
record Allocation(long address, @Nullable ByteBuffer mapping, Runnable free) {
    private static final int ALIGNMENT = 64;

    /** Takes it straight from the C library, so it is not subject to JavaCPP's limit or to the collector. */
    static Allocation of(long bytes, boolean zeros) {
        NativeLibrary.require();
        Pointer memory = zeros ? Pointer.calloc(bytes + ALIGNMENT, 1) : Pointer.malloc(bytes + ALIGNMENT);
        if (memory == null || memory.isNull()) {
            throw new ResourceException(
                    "The system refused " + (bytes >> 20) + " MB of memory. Free some, or lower option 'max-memory'.",
                    null);
        }
        return new Allocation((memory.address() + ALIGNMENT - 1) & -ALIGNMENT, null, () -> Pointer.free(memory));
    }

    /** Takes a file's mapping. */
    static Allocation of(ByteBuffer mapping) {
        NativeLibrary.require();
        return new Allocation(new BytePointer(mapping).address(), mapping, () -> {});
    }
}
