package org.shica.internal.model;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.clean.Centring;
import org.shica.internal.clean.ChannelStatistics;
import org.shica.internal.clean.Screening;
import org.shica.internal.data.Projection;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.runtime.Workers;

/** What one view of new data says of the sources. It opens the view when needed, and again after being closed. */
final class ViewEvidence implements AutoCloseable {
    private final ViewModel model;
    private final ViewSource source;
    private final double[] weights;
    private final Workers workers;
    private final boolean centresRuns;
    private final boolean allowMissing;
    private @Nullable ViewReader reader;
    private @Nullable Centring centring;

    ViewEvidence(ModelState state, ViewModel model, ViewSource source, double[] weights, Workers workers) {
        this.model = model;
        this.source = source;
        this.weights = weights;
        this.workers = workers;
        centresRuns = state.centresRuns() || source.info().runs().size() > 1;
        allowMissing = Boolean.parseBoolean(state.settings().get("allow-missing"));
    }

    /** Adds the weighted, unmixed samples to p × count values, and returns which of those samples are missing. */
    BitSet addTo(double[] evidence, long first, int count) {
        if (reader == null) {
            reader = source.open();
        }
        ViewReader open = reader;
        if (centring == null) {
            centring = centring(open);
        }
        Projection.of(
                centring.apply(open), model.unmixing(), first, count, workers, (start, samples, values, stride) -> {
                    for (int a = 0; a < weights.length; a++) {
                        int to = a * count + (int) (start - first);
                        for (int t = 0; t < samples; t++) {
                            evidence[to + t] += weights[a] * values[a * stride + t];
                        }
                    }
                });
        // A bad value in any channel spoils every component of its sample, so the first row shows it.
        for (int t = 0; t < count; t++) {
            if (!Double.isFinite(evidence[t])) {
                throw explainBadValue(open, first + t);
            }
        }
        BitSet missing = centring.missing();
        return first < missing.length() ? missing.get((int) first, (int) first + count) : new BitSet();
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
            reader = null;
        }
    }

    private Centring centring(ViewReader open) {
        Centring fitted = Centring.about(model.mean()).dropping(unusedChannels());
        if (!centresRuns && !allowMissing) {
            return fitted;
        }
        ChannelStatistics found = Screening.of(source.info(), open, allowMissing, workers);
        BitSet missing = found.centring().missing();
        if (allowMissing && found.empty().cardinality() == model.mean().length) {
            missing.set(0, Math.toIntExact(source.info().samples()));
        }
        Centring means = centresRuns ? found.centring() : fitted;
        return new Centring(means.runEnds(), means.means(), fitted.dropped(), missing);
    }

    private BitSet unusedChannels() {
        Matrix unmixing = model.unmixing();
        BitSet unused = new BitSet();
        for (int c = 0; c < unmixing.columns(); c++) {
            int a = 0;
            while (a < unmixing.rows() && unmixing.get(a, c) == 0) {
                a++;
            }
            unused.set(c, a == unmixing.rows());
        }
        return unused;
    }

    private InvalidInputException explainBadValue(ViewReader open, long sample) {
        ViewInfo info = source.info();
        double[] values = new double[info.channels()];
        open.read(0, values.length, sample, 1, values, 0, 1);
        BitSet unused = unusedChannels();
        int worst = unused.nextClearBit(0);
        for (int c = worst; c < values.length; c = unused.nextClearBit(c + 1)) {
            worst = Double.compare(Math.abs(values[c]), Math.abs(values[worst])) > 0 ? c : worst;
        }
        return new InvalidInputException(info.name() + ": " + info.describeChannel(worst) + " is " + values[worst]
                + " at sample " + sample + " (counting from 0), and the model needs that channel. Repair the value,"
                + " or leave this view out with --views.");
    }
}
