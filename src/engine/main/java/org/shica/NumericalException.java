package org.shica;

/** A factorisation failed or a computation left the range of double precision. */
public final class NumericalException extends ShicaException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message says which step failed and what that means. */
    public NumericalException(String message) {
        super(message, null);
    }
}
