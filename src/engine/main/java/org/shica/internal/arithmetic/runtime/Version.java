package org.shica.internal.arithmetic.runtime;

/** The engine's version. A test holds it equal to the build's. */
public final class Version {
    public static final String CURRENT = "1.1.0";

    private Version() {}
}
