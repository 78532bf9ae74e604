package org.shica;

import org.jspecify.annotations.Nullable;

/** The work needs more memory or disk than there is, or a folder cannot be written. */
public final class ResourceException extends ShicaException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message says what is short, and what to do. */
    public ResourceException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
