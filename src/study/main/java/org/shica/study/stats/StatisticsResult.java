package org.shica.study.stats;

import java.util.List;
import java.util.Optional;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Timeline;

/**
 * What {@link Statistics} found. Views are the model's, in its order. Do not change the arrays.
 *
 * @param spare the components that the fit put down to chance
 * @param regressors for each regressor in turn, every component
 * @param covariates those that were tested, and then those that were only adjusted for
 * @param groups for each covariate in turn, every component
 * @param agreement m × p: the correlation of a view's component with the other views' estimate of it, both held out
 * @param heldOut what the filters of those estimates had not seen: the time, or the subject
 * @param delays empty unless the model was fitted with a range for them
 * @param delayEffects for each covariate in turn, the subjects' delays and then those of components that have their own
 * @param maps empty if the views' channels do not correspond
 * @param method what was done, in sentences for a paper
 */
public record StatisticsResult(
        List<String> viewNames,
        Timeline timeline,
        List<Integer> spare,
        List<RegressorEffect> regressors,
        List<Covariate> covariates,
        List<GroupEffect> groups,
        double[][] agreement,
        TestedOn heldOut,
        Optional<AgreementOverTime> agreementOverTime,
        Optional<ContrastResult> contrast,
        Optional<Delays> delays,
        List<DelayEffect> delayEffects,
        Optional<TMaps> maps,
        String method,
        List<String> warnings) {
    /** What one test found, in a sentence. Its subject is a regressor, a contrast, a covariate, the agreement or the maps. */
    public record Summary(String subject, String text, boolean significant) {}

    /** Returns a line for each test. */
    public List<Summary> summary() {
        return StatisticsText.summary(this);
    }

    /** Returns p. */
    public int components() {
        return agreement[0].length;
    }
}
