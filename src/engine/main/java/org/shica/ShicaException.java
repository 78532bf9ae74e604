package org.shica;

import org.jspecify.annotations.Nullable;

/** The base of every exception that shica throws on purpose. The message names the cause and the remedy. */
public class ShicaException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception with a message for the user and, if there is one, the underlying failure. */
    public ShicaException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
