package org.shica.study.stats;

import java.util.List;

/**
 * How subjects' agreement with the others on one component depends on a covariate.
 *
 * @param column the covariate's name
 * @param measure what the effect is: "patient - control", a difference of two groups' mean correlations; "r", the
 *     correlation with a quantity; or "eta squared", the share of variance between more than two groups
 * @param adjustedFor the covariates whose effects were taken out; a correlation or a share is then a partial one
 * @param subjects how many had all the values
 * @param pValue two-sided, and corrected over components
 */
public record GroupEffect(
        String column,
        int component,
        double effect,
        String measure,
        List<String> adjustedFor,
        int subjects,
        double pValue) {}
