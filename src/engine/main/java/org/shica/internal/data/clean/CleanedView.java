package org.shica.internal.data.clean;

import org.shica.internal.data.DerivedView;

/** A step of cleaning. Its arithmetic is done at every read, so it is never as cheap as a copy. */
interface CleanedView extends DerivedView {
    @Override
    default boolean resident() {
        return false;
    }
}
