package org.shica.internal.data.clean;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A value that the first thread to ask makes, while the others wait. */
final class Lazy<T> {
    private @Nullable T value;

    static <T> List<Lazy<T>> several(int count) {
        return Stream.generate(Lazy<T>::new).limit(count).toList();
    }

    synchronized T get(Supplier<T> make) {
        if (value == null) {
            value = make.get();
        }
        return value;
    }
}
