package org.shica.internal.plan;

/** What becomes of flat stretches, of steps between joined runs, and of channels that a run lacks. */
public enum BreakRule {
    MEND,
    KEEP
}
