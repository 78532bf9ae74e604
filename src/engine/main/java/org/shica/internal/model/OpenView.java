package org.shica.internal.model;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.DerivedView;
import org.shica.internal.data.Projection;
import org.shica.internal.data.clean.Centring;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.data.clean.Screening;
import org.shica.internal.data.clean.ViewPipeline;
import org.shica.internal.data.time.Interpolation;

/** One view of new data on its way through a model. It opens the view when needed, and again after being closed. */
final class OpenView implements AutoCloseable {
    private final ViewModel model;
    private final ViewSource source;
    private final Workers workers;
    private final Rules rules;
    private final @Nullable Matrix kept;
    private @Nullable ViewReader reader;
    private @Nullable ViewPipeline pipeline;

    /**
     * What holds for all the views of one call.
     *
     * @param partOfStudy whether a channel that is NaN throughout is a gap that covers the part, and no fault
     */
    record Rules(boolean centresRuns, boolean allowMissing, boolean partOfStudy, double fittedRate) {
        /** Returns how many of a view's samples make one of the fit's. */
        double stretch(ViewInfo view) {
            double ratio = view.timeline().samplingRate() / fittedRate;
            return Double.isNaN(ratio) ? 1 : ratio;
        }
    }

    /** A view that has been this way, with what was found, so that it need not be read for that again. */
    record Known(
            ViewSource source,
            ViewPipeline pipeline,
            @Nullable Matrix components) implements DerivedView {}

    OpenView(ViewModel model, ViewSource source, Rules rules, Workers workers) {
        this.model = model;
        this.source = source;
        this.rules = rules;
        this.workers = workers;
        // What is known holds only for the filters that it was found with.
        Known known =
                source instanceof Known found && found.pipeline.operator().equals(model.unmixing()) ? found : null;
        pipeline = known == null ? null : known.pipeline;
        kept = known == null ? null : known.components;
    }

    /** Returns the view with its centring, and with all its components if they are to be kept. */
    Known known(boolean keep) {
        return new Known(
                source,
                pipeline(),
                keep ? components(0, (int) source.info().samples()).values() : null);
    }

    /** Returns the view's own components for the samples from {@code first} on. */
    OwnComponents components(long first, int count) {
        if (kept != null) {
            return new OwnComponents(kept.block(0, (int) first, model.unmixing().rows(), count), missing(first, count));
        }
        return new OwnComponents(
                model.latency().differs() ? onTime(first, count) : asTheyLie(first, count), missing(first, count));
    }

    /** Moves each component by its own delay. */
    private Matrix onTime(long first, int count) {
        ViewInfo info = source.info();
        double[] late = Vectors.scaled(model.latency().components(), rules.stretch(info));
        Span wanted = new Span(first, first + count);
        Span all = new Span(0, info.samples());
        double most = Vectors.maxAbs(late) + 0.5;
        Span read = new Span(
                Interpolation.ahead(-most).reach(wanted, all).from(),
                Interpolation.ahead(most).reach(wanted, all).to());
        Matrix moved = Interpolation.advanced(
                        asTheyLie(read.from(), (int) read.samples()),
                        late,
                        info.timeline().select(List.of(read)).borders())
                .block(0, (int) (first - read.from()), late.length, count);
        missing(first, count).stream().forEach(t -> moved.setBlock(0, t, new Matrix(late.length, 1)));
        return moved;
    }

    private Matrix asTheyLie(long first, int count) {
        Matrix values = new Matrix(model.unmixing().rows(), count);
        project(first, count, (start, samples, block, stride) -> {
            for (int a = 0; a < values.rows(); a++) {
                System.arraycopy(block, a * stride, values.data(), a * count + (int) (start - first), samples);
            }
        });
        return values;
    }

    /** Hands the sink the same components block by block, from any thread. */
    void unmix(long first, int count, Projection.Sink sink) {
        if (model.latency().differs() || kept != null) {
            sink.accept(first, count, components(first, count).values().data(), count);
        } else {
            project(first, count, sink);
        }
    }

    private void project(long first, int count, Projection.Sink sink) {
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
