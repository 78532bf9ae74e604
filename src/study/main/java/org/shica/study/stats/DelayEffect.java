package org.shica.study.stats;

import java.util.OptionalInt;

/**
 * How subjects' delays depend on a covariate.
 *
 * @param column the covariate's name
 * @param component empty for the delay of the subject as a whole
 * @param measure as in {@link GroupEffect}; a difference is in the unit of the delays, and positive if later
 * @param subjects how many had a value
 * @param pValue two-sided; a component's is corrected over the components that have delays of their own
 */
public record DelayEffect(
        String column, OptionalInt component, double effect, String measure, int subjects, double pValue) {}
