package org.shica;

/** The work was cancelled, or its thread was interrupted. An interrupted thread keeps its interrupt status. */
public final class CancelledException extends ShicaException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception. */
    public CancelledException() {
        super("The work was cancelled.", null);
    }
}
