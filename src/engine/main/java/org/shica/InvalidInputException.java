package org.shica;

import org.jspecify.annotations.Nullable;

/** The data, a file or a setting is wrong, and the caller can put it right. */
public class InvalidInputException extends ShicaException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message names the place, the cause and the remedy. */
    public InvalidInputException(String message) {
        super(message, null);
    }

    /** Creates an exception whose message names the place, the cause and the remedy. */
    public InvalidInputException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
