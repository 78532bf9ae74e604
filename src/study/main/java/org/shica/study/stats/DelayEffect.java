package org.shica.study.stats;

import java.util.List;
import java.util.OptionalInt;

/**
 * How subjects' delays depend on a covariate.
 *
 * @param column the covariate's name
 * @param component empty for the delay of the subject as a whole
 * @param measure as in {@link GroupEffect}; a difference is in the unit of the delays, and positive if later
 * @param adjustedFor the covariates whose effects were taken out
 * @param subjects how many had all the values
 * @param pValue two-sided; a component's is corrected over the components that have delays of their own
 */
public record DelayEffect(
        String column,
        OptionalInt component,
        double effect,
        String measure,
        List<String> adjustedFor,
        int subjects,
        double pValue) {}
