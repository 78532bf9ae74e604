package org.shica;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The tables of numbers that a fit may make. Components are in the model's order. Later releases may add more. */
public enum Evidence {
    /** 1 × k: Multiset CCA's leading eigenvalues, k ≥ p, largest first. */
    EIGENVALUES,
    /** 1 × (iterations + 1): the loss after each iteration of ShICA-ML. */
    LOSS_HISTORY,
    /** 1 × (restarts + 1): where each start ended, the default start first. */
    RESTART_LOSSES,
    /** m × p: the share of each view's variance that each shared component explains. */
    EXPLAINED_VARIANCE,
    /** 1 × m: the share of each view's samples that was missing, if any was. */
    MISSING_SHARE,
    /** m × runs: by how many samples each recording was late, if any was moved for that. */
    OFFSETS,
    /** p × k: the weights of the learned Gaussian mixtures. */
    DENSITY_WEIGHTS,
    /** p × k: their means. */
    DENSITY_MEANS,
    /** p × k: their variances. */
    DENSITY_VARIANCES,
    /** 2 × k: the statistic of each component that was tested to count them, above what chance reaches. */
    COMPONENT_TEST,
    /** 2 × k: each strength of shrinkage that was tried, above its left-out R². */
    SHRINKAGE_SCORES,
    /** k × 6: each tie and ridge of the shared reduction that was tried, the maps' two gains, left-out R², information. */
    REDUCTION_SCORES,
    /** p × p: the standard error of the angle between each two components, in radians. */
    PAIR_STANDARD_ERROR,
    /** p × p: 1 where the data cannot tell two components apart, else 0. */
    PAIR_FLAGGED,
    /** 2 × m: each view's {@link ViewQuality}, the second row as 1 or 0. */
    VIEW_SHARING,
    /** 1 × p: how well each component comes back in the bootstrap, up to 1. */
    STABILITY;

    /** Returns the table's name in files. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns the table of a name, if there is one. */
    public static Optional<Evidence> ofKey(String key) {
        return Arrays.stream(values()).filter(table -> table.key().equals(key)).findFirst();
    }
}
