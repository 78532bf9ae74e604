package org.shica.formats.internal.signal;

import java.nio.ByteOrder;
import org.shica.formats.internal.io.ByteStore;

/** Bytes that hold numbers of one type. */
public record Numbers(ByteStore store, NumberType type, ByteOrder order) {
    /** Returns the bytes of one number. */
    public int width() {
        return type.width();
    }

    /** Returns the same kind of numbers in another store. */
    public Numbers in(ByteStore other) {
        return new Numbers(other, type, order);
    }
}
