package org.shica;

import org.jspecify.annotations.Nullable;

/** The native libraries, or a kernel that was asked for by name, cannot be used on this machine. */
public final class BackendException extends ShicaException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message says why, and what to do. */
    public BackendException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
