package org.shica.study.stats;

import java.util.List;
import org.shica.study.report.internal.page.Unit;

/**
 * How two conditions differ. Each component is turned so that its peak is positive, and is in the recordings' unit, as the
 * length of the vector of all the channels that it explains. Do not change the arrays.
 *
 * @param unit empty if it is unknown, or differs between subjects
 * @param subjects how many had both conditions
 * @param borrowed the components that were read with other subjects' filters, since the conditions' mean lacks them
 * @param times in seconds from the event, on the group's clock; in samples if the rate is not known
 * @param first p × times: the mean of the subjects in the first condition
 * @param second the same in the other
 * @param pValues p × times, two-sided and corrected over all of them; NaN outside the contrast's times
 * @param effects one for each component
 */
public record ContrastResult(
        Contrast contrast,
        String unit,
        int subjects,
        List<Integer> borrowed,
        double[] times,
        double[][] first,
        double[][] second,
        Errors errors,
        double[][] pValues,
        List<Effect> effects,
        List<Amplitude> amplitudes) {
    /** Returns an effect in the customary unit, as "710 fT". */
    public String text(double effect) {
        return Unit.customary(unit).text(effect).strip();
    }

    /** The standard errors over subjects of both conditions' means and of their difference, each p × times. */
    public record Errors(double[][] first, double[][] second, double[][] difference) {}

    /**
     * One component's difference, where it is largest among the significant times, or else where it comes nearest to being
     * significant.
     *
     * @param effect the first condition minus the second, at {@code time}
     * @param from the start of the significant stretch around that time, or NaN
     * @param to its end
     * @param pValue the least at any time
     */
    public record Effect(int component, double effect, double time, double from, double to, double pValue) {}

    /**
     * One subject's response at a component's peak.
     *
     * @param view its index in the model
     * @param unit empty if it is unknown
     * @param latency on the clock of the subject's own recording
     */
    public record Amplitude(int view, String condition, int component, double amplitude, String unit, double latency) {}
}
