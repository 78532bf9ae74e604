package org.shica.internal.data;

import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;

/** A view that is read from another, and is like it in all that it does not override. */
public interface DerivedView extends ViewSource {
    ViewSource source();

    @Override
    default ViewInfo info() {
        return source().info();
    }

    @Override
    default ViewReader open() {
        return source().open();
    }

    @Override
    default long bytesWhileOpen() {
        return source().bytesWhileOpen();
    }

    @Override
    default boolean resident() {
        return source().resident();
    }
}
