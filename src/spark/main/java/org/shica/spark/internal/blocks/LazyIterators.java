package org.shica.spark.internal.blocks;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Iterators that make each element when it is asked for, so that a task never holds its whole partition. */
public final class LazyIterators {
    private LazyIterators() {}

    public static <T> Iterator<T> iterator(BooleanSupplier more, Supplier<T> next) {
        return batches(more, () -> Collections.singleton(next.get()).iterator());
    }

    /** Joins batches, none of them empty. */
    public static <T> Iterator<T> batches(BooleanSupplier more, Supplier<Iterator<T>> next) {
        return new Iterator<>() {
            private Iterator<T> batch = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                return batch.hasNext() || more.getAsBoolean();
            }

            @Override
            public T next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                if (!batch.hasNext()) {
                    batch = next.get();
                }
                return batch.next();
            }
        };
    }
}
