package org.shica.study.report.internal.sources;

import java.util.ArrayList;
import java.util.List;
import org.shica.SourceSink;
import org.shica.study.report.internal.page.ComponentCards;

/** Takes the sources block by block, and keeps what a report shows of the leading components. */
public final class SourceSummaries implements SourceSink {
    /** Time courses are kept whole up to these many samples, of one and of all. Each takes 16 bytes of the page. */
    private static final int MAX_WHOLE = 10_000;

    private static final int MAX_IN_ALL = 250_000;

    /** What is kept of a longer one. */
    private static final int EXCERPT = 3000;

    private final List<Summary> summaries = new ArrayList<>();

    /** What is kept of one component. */
    public record Summary(SourceExcerpt excerpt, Envelope envelope, PowerSpectrum spectrum, Histogram histogram) {}

    /** Prepares for p components of n samples. */
    public SourceSummaries(int components, long samples) {
        Periodogram periodogram = Periodogram.forSamples(samples);
        int shown = Math.min(components, ComponentCards.MAX_SHOWN);
        int excerpt = samples <= Math.min(MAX_WHOLE, MAX_IN_ALL / shown) ? (int) samples : EXCERPT;
        for (int a = 0; a < shown; a++) {
            summaries.add(new Summary(
                    new SourceExcerpt(excerpt),
                    new Envelope(samples),
                    new PowerSpectrum(samples, periodogram),
                    new Histogram()));
        }
    }

    @Override
    public void accept(long firstSample, int samples, double[] mean, double[] variance) {
        for (int a = 0; a < summaries.size(); a++) {
            Summary summary = summaries.get(a);
            SampleWindow stretch = new SampleWindow(mean, a * samples, firstSample, samples);
            summary.excerpt.add(stretch, new SampleWindow(variance, a * samples, firstSample, samples));
            summary.envelope.add(stretch);
            summary.spectrum.add(stretch);
            summary.histogram.add(stretch);
        }
    }

    /** Returns the leading components' summaries, in order. */
    public List<Summary> leading() {
        return List.copyOf(summaries);
    }
}
