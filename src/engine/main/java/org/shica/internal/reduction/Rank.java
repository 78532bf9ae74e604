package org.shica.internal.reduction;

import java.io.Serializable;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.plan.PcaPlan;
import org.shica.internal.plan.Settings;

/** The rank of views, and their leading axes. */
public final class Rank {
    private Rank() {}

    /** Returns the smallest rank among the views that have a signal, or so much if none has less. */
    public static int atMost(int wanted, Executors views, Settings settings) {
        return views
                .<Integer>each(
                        "",
                        i -> (view, workers) -> new Pca(
                                        PcaPlan.of(view.info(), wanted, settings),
                                        settings,
                                        SampleSpectrum.Keep.NOTHING)
                                .run(view, workers)
                                .rank())
                .stream()
                .filter(rank -> rank > 0)
                .reduce(wanted, Math::min);
    }

    /** Some of a view's leading principal axes, whitened: their filters on its channels, and what those give on some samples. */
    public record Axes(Matrix filters, Matrix rows) implements Serializable {}

    /** Returns the task that finds so many axes, or as many as there are. A view without signal has one of zeros. */
    public static Executors.Task<Axes> leading(int wanted, Span span, Settings settings) {
        return (view, workers) -> {
            Spectrum spectrum = new Pca(
                            PcaPlan.of(view.info(), wanted, settings).roughly(), settings, SampleSpectrum.Keep.AXES)
                    .run(view, workers);
            if (spectrum.rank() == 0) {
                return new Axes(new Matrix(1, view.info().channels()), new Matrix(1, (int) span.samples()));
            }
            ViewReduction axes = spectrum.leading(Math.min(wanted, spectrum.rank()));
            return new Axes(
                    axes.projection(),
                    axes.read(Stretches.of(span.from(), span.to())).run(view, workers));
        };
    }
}
