package org.shica.study.report.internal.fit;

import java.util.List;
import java.util.Optional;
import org.shica.Evidence;
import org.shica.study.report.internal.page.Plot;
import org.shica.study.report.internal.page.Plot.Stroke;
import org.shica.study.report.internal.page.Words;
import org.shica.study.report.internal.sources.Envelope;
import org.shica.study.report.internal.sources.Histogram;
import org.shica.study.report.internal.sources.PowerSpectrum;
import org.shica.study.report.internal.sources.SourceExcerpt;
import org.shica.study.report.internal.sources.SourceSummaries.Summary;
import org.shica.study.report.internal.sources.TimeAxis;

/** The plots of one component's time course, in seconds and hertz where the sampling rate is known. */
final class SourcePlots {
    /** Up to here a time course is shown whole. A longer one opens on a window, since its band would be a blur. */
    private static final int READABLE_SAMPLES = 800;

    private static final int WINDOW_SAMPLES = 250;
    private static final int HEIGHT = 170;
    private static final int ENVELOPE_HEIGHT = 100;

    /** A source has a variance of 1. */
    private static final String AMPLITUDE = "amplitude (SD)";

    private final FitFacts fit;
    private final TimeAxis time;
    private final boolean evoked;

    SourcePlots(FitFacts fit, TimeAxis time, boolean evoked) {
        this.evoked = evoked;
        this.fit = fit;
        this.time = time;
    }

    /** Returns sentences on what the time axis marks, each after a space. */
    String explanation() {
        List<String> leftOut = time.eventsLeftOut();
        return (time.timeline().segments().size() > 1 ? " Dashed lines part the runs or epochs." : "")
                + (time.timeline().events().isEmpty() ? "" : " Coloured marks are the events that all subjects share.")
                + (leftOut.isEmpty() ? "" : " There is no room for the events " + Words.list(leftOut) + ".");
    }

    String captionOf(SourceExcerpt excerpt) {
        int kept = excerpt.mean().length;
        return "Time course"
                + (kept < fit.diagnostics().samples()
                        ? " (after " + Words.count(kept, "sample") + ", only its range)"
                        : "");
    }

    boolean isLong() {
        return fit.diagnostics().samples() > READABLE_SAMPLES;
    }

    /** Returns an empty plot over the first samples. */
    Plot overTime(int samples) {
        return time.plot(1, samples, AMPLITUDE).height(HEIGHT);
    }

    Plot timeCourse(Summary summary) {
        SourceExcerpt excerpt = summary.excerpt();
        double[] mean = excerpt.mean();
        Plot plot = linked(overTime(mean.length))
                .add("estimate", Stroke.LINE, 0, mean)
                .band(excerpt.shifted(-2), excerpt.shifted(2));
        return mean.length < fit.diagnostics().samples()
                ? plot.beyond(range(summary.envelope()).height(HEIGHT))
                : plot;
    }

    Plot overview(Envelope envelope) {
        return linked(range(envelope)).overview().height(ENVELOPE_HEIGHT);
    }

    private Plot range(Envelope envelope) {
        double[] least = envelope.least();
        return time.plot(envelope.binSamples(), least.length, "range (SD)").envelope(least, envelope.largest());
    }

    private Plot linked(Plot plot) {
        plot.linked("time");
        // A window would end within the first condition.
        return isLong() && !evoked ? plot.window(time.placeOf(0), time.placeOf(WINDOW_SAMPLES - 1)) : plot;
    }

    Plot spectrum(PowerSpectrum spectrum) {
        double[] decibels = spectrum.decibels();
        double step = time.rate() * spectrum.resolution();
        return Plot.over(step, step, decibels.length)
                .axes(time.timeline().hasRate() ? "frequency (Hz)" : "cycles per sample", "power (dB)")
                .height(HEIGHT)
                .add("dB", Stroke.LINE, 0, decibels);
    }

    /** Draws a Gaussian of the same variance over the histogram, and the learned density if there is one. */
    Plot histogram(Histogram histogram, int component) {
        double[] density = histogram.density();
        double width = 2 * Histogram.REACH / density.length;
        double[] centres = new double[density.length];
        double[] gaussian = new double[density.length];
        for (int bin = 0; bin < centres.length; bin++) {
            centres[bin] = (bin + 0.5) * width - Histogram.REACH;
            gaussian[bin] = normal(centres[bin], histogram.variance());
        }
        Plot plot = Plot.over(centres[0], width, centres.length)
                .axes(AMPLITUDE, "density")
                .height(HEIGHT)
                .add("density", Stroke.BARS, 0, density)
                .add("Gaussian", Stroke.DASHED, Plot.GREY, gaussian);
        Optional<double[][]> weights = fit.table(Evidence.DENSITY_WEIGHTS);
        if (weights.isPresent()) {
            plot.add("learned", Stroke.LINE, 1, learnedDensity(weights.get()[component], component, centres));
        }
        return plot;
    }

    /** Widens each Gaussian by the variance of a bin, so that a narrow one cannot fall between two centres. */
    private double[] learnedDensity(double[] weights, int component, double[] centres) {
        double[] means = fit.table(Evidence.DENSITY_MEANS).orElseThrow()[component];
        double[] variances = fit.table(Evidence.DENSITY_VARIANCES).orElseThrow()[component];
        double binVariance = Math.pow(centres[1] - centres[0], 2) / 12;
        double[] density = new double[centres.length];
        for (int bin = 0; bin < centres.length; bin++) {
            for (int k = 0; k < weights.length; k++) {
                density[bin] += weights[k] * normal(centres[bin] - means[k], variances[k] + binVariance);
            }
        }
        return density;
    }

    private static double normal(double value, double variance) {
        return Math.exp(-value * value / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
    }
}
