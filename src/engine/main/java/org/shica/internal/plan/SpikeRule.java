package org.shica.internal.plan;

/** The values of {@link Settings#SPIKES}. */
public enum SpikeRule {
    DROP,
    KEEP
}
