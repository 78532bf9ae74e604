package org.shica.internal.plan;

/** The values of {@link Settings#CENTRE}. */
public enum Centre {
    RUNS,
    TOGETHER
}
