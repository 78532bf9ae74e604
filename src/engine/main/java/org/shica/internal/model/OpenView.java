package org.shica.internal.model;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Projection;
import org.shica.internal.data.clean.Centring;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.data.clean.Screening;
import org.shica.internal.data.clean.ViewPipeline;

/** One view of new data on its way through a model. It opens the view when needed, and again after being closed. */
final class OpenView implements AutoCloseable {
    private final ViewModel model;
    private final ViewSource source;
    private final Workers workers;
    private final Rules rules;
    private @Nullable ViewReader reader;
    private @Nullable ViewPipeline pipeline;

    /**
     * What holds for all the views of one call.
     *
     * @param partOfStudy whether a channel that is NaN throughout is a gap that covers the part, and no fault
     */
    record Rules(boolean centresRuns, boolean allowMissing, boolean partOfStudy) {}

    OpenView(ViewModel model, ViewSource source, Rules rules, Workers workers) {
        this.model = model;
        this.source = source;
        this.rules = rules;
        this.workers = workers;
    }

    /** Returns the view's own components for the samples from {@code first} on. */
    OwnComponents components(long first, int count) {
        Matrix values = new Matrix(model.unmixing().rows(), count);
        unmix(first, count, (start, samples, block, stride) -> {
            for (int a = 0; a < values.rows(); a++) {
                System.arraycopy(block, a * stride, values.data(), a * count + (int) (start - first), samples);
            }
        });
        return new OwnComponents(values, missing(first, count));
    }

    /** Hands the sink the same components block by block, from any thread. */
    void unmix(long first, int count, Projection.Sink sink) {
        ViewReader open = reader();
        pipeline().run(open, first, count, workers, (start, samples, block, stride) -> {
            // A bad value in any channel spoils every component of its sample, so the first row shows it.
            for (int t = 0; t < samples; t++) {
                if (!Double.isFinite(block[t])) {
                    throw explainBadValue(open, start + t);
                }
            }
            sink.accept(start, samples, block, stride);
        });
    }

    BitSet missing() {
        return pipeline().centring().missing();
    }

    BitSet missing(long first, int count) {
        return pipeline().missing(first, count);
    }

    /** Returns the view as the model unmixes it, until this is closed. */
    ViewReader centred() {
        return pipeline().centring().apply(reader());
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
            reader = null;
        }
    }

    private ViewReader reader() {
        if (reader == null) {
            reader = source.open();
        }
        return reader;
    }

    private ViewPipeline pipeline() {
        if (pipeline == null) {
            pipeline = new ViewPipeline(centring(reader()), model.unmixing());
        }
        return pipeline;
    }

    private Centring centring(ViewReader open) {
        Centring fitted = Centring.about(model.mean()).dropping(model.unusedChannels());
        boolean centresRuns = rules.centresRuns || source.info().centredRuns().size() > 1;
        boolean gaps = rules.allowMissing || !source.info().timeline().missing().isEmpty();
        if (!centresRuns && !gaps) {
            return fitted;
        }
        ChannelStatistics found = Screening.of(source.info(), open, rules.allowMissing, workers);
        BitSet missing = found.centring().missing();
        BitSet lost = (BitSet) found.empty().clone();
        lost.andNot(fitted.dropped());
        if (gaps && (rules.partOfStudy ? !lost.isEmpty() : found.empty().cardinality() == model.mean().length)) {
            missing.set(0, Math.toIntExact(source.info().samples()));
        }
        Centring means = centresRuns ? found.centring() : fitted;
        return new Centring(means.runEnds(), means.means(), fitted.dropped(), missing);
    }

    private InvalidInputException explainBadValue(ViewReader open, long sample) {
        ViewInfo info = source.info();
        double[] values = new double[info.channels()];
        open.read(0, values.length, sample, 1, values, 0, 1);
        BitSet unused = model.unusedChannels();
        int worst = unused.nextClearBit(0);
        for (int c = worst; c < values.length; c = unused.nextClearBit(c + 1)) {
            worst = Double.compare(Math.abs(values[c]), Math.abs(values[worst])) > 0 ? c : worst;
        }
        return new InvalidInputException(info.name() + ": " + info.describeChannel(worst) + " is " + values[worst]
                + " at sample " + sample + " (counting from 0), and the model needs that channel. Repair the value,"
                + " or leave this subject out with option 'views'.");
    }
}
