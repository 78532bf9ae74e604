package org.shica.internal.data.clean;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.data.Projection;
import org.shica.internal.data.Spans;
import org.shica.internal.data.StoredPrecision;

/** Fits the steps of a {@link Cleaning} to one view: its rate, its segments and its confounds. */
final class ViewCleaner {
    /** The rounding of a value in single precision, as the spacing of a grid, with a margin for arithmetic. */
    private static final double SINGLE_STEP = 3 * 0x1p-23;

    private final Cleaning steps;
    private final ViewSource view;
    private final ViewInfo info;
    private final List<Segment> segments;
    private final double cosineCutOff;
    private final @Nullable FirFilter filter;

    /** @param gaps counted from {@code first}; cleaning adds to them */
    record Segment(long first, int samples, boolean startsRun, BitSet gaps, ConfoundColumns columns) {
        boolean isEmpty() {
            return gaps.cardinality() == samples;
        }
    }

    ViewCleaner(Cleaning steps, ViewSource view) {
        this.steps = steps;
        this.view = view;
        info = view.info();
        segments = segments(info);
        requireBelowNyquist(steps.highPass(), "option 'high-pass'");
        requireBelowNyquist(steps.lowPass(), "option 'low-pass'");
        double rate = info.timeline().samplingRate();
        cosineCutOff = steps.cosineCutOff(rate);
        filter = steps.filter(rate).orElse(null);
    }

    static double rate(ViewInfo info, String option) {
        if (!info.timeline().hasRate()) {
            throw new InvalidInputException(info.name() + " does not state its sampling rate, which " + option
                    + " needs. Give it with option 'tr' or option 'sampling-rate'.");
        }
        return info.timeline().samplingRate();
    }

    /** Returns how many cosines of a segment are slower than a cut-off. */
    static int cosines(int samples, double cutOff, double rate) {
        return (int) (2.0 * samples * cutOff / rate + 1e-9);
    }

    static List<Segment> segments(ViewInfo info) {
        Timeline timeline = info.timeline();
        long[] borders = timeline.borders();
        List<Segment> segments = new ArrayList<>();
        for (int s = 0; s + 1 < borders.length; s++) {
            long first = borders[s];
            int samples = Math.toIntExact(borders[s + 1] - first);
            BitSet gaps = Spans.bits(timeline.missing(), first, samples);
            ConfoundColumns columns =
                    new ConfoundColumns(info.name(), info.confounds().slice(first, first + samples));
            segments.add(new Segment(first, samples, timeline.segments().get(s).start() == 0, gaps, columns));
        }
        return segments;
    }

    /** Refuses a view of which nothing is left, unless it may be missing as a whole. */
    ViewSource cleaned(boolean mayBeEmpty) {
        censor();
        List<Event> spikes =
                steps.spikes() ? Spikes.in(new CensoredView(view, info, missing(), Double.NaN)) : List.of();
        List<Span> spiked = spikes.stream()
                .map(spike -> new Span(0, 1).shifted((long) spike.onset()))
                .toList();
        ViewInfo noted = (steps.oneMean() ? info.withOneMean() : info).withArtefacts(spikes);
        if (spikes.isEmpty() && !steps.needsWholeRuns()) {
            return new DescribedView(view, noted);
        }
        if (steps.leavesGaps()) {
            segments.forEach(segment -> segment.gaps.or(Spans.bits(spiked, segment.first, segment.samples)));
        }

        boolean fills = !steps.leavesGaps() && steps.censors();
        boolean regresses =
                steps.detrend() >= 0 || cosineCutOff > 0 || !steps.confounds().isEmpty() || fills;
        List<Design> designs = regresses ? segments.stream().map(this::design).toList() : List.of();
        if (!mayBeEmpty
                && segments.stream().allMatch(Segment::isEmpty)
                && info.timeline().missingSamples() < info.samples()) {
            throw nothingLeft(designs);
        }
        Timeline gapped = info.timeline().alsoMissing(missing());
        ViewInfo described = keepingRounding(noted.withTimeline(gapped));
        ViewSource mended = steps.leavesGaps() || spiked.isEmpty() ? view : new HeldView(view, Spans.joined(spiked));
        ViewSource cleaned = new CensoredView(mended, described, gapped.missing(), Double.NaN);
        cleaned = filter == null ? cleaned : new FilteredView(cleaned, filter);
        cleaned = regresses ? new RegressedView(cleaned, designs) : cleaned;
        return steps.leavesGaps()
                ? cleaned
                : new CensoredView(cleaned, described.withTimeline(info.timeline()), gapped.missing(), 0);
    }

    private void censor() {
        List<Segment> unmarked = new ArrayList<>();
        for (Segment segment : segments) {
            if (steps.nonSteady() && !segment.isEmpty()) {
                Optional<BitSet> marked = segment.columns.nonSteady();
                marked.ifPresent(segment.gaps::or);
                if (marked.isEmpty() && segment.startsRun) {
                    unmarked.add(segment);
                }
            }
            if (steps.censor() > 0 && !segment.isEmpty()) {
                segment.gaps.or(segment.columns.displaced(steps.censor()));
            }
        }
        if (!unmarked.isEmpty()) {
            try (ViewReader reader = view.open()) {
                unmarked.forEach(
                        run -> run.gaps.or(SteadyState.brightFrames(reader, info.channels(), run.first, run.samples)));
            }
        }
    }

    /** A segment with no more samples than regressors would be fitted exactly, so it is missing as a whole. */
    private Design design(Segment segment) {
        List<double[]> confounds =
                segment.isEmpty() ? List.of() : segment.columns.regressors(steps.confounds(), segment.gaps);
        if (filter != null) {
            // Unfiltered confounds would put back what the filter took out.
            for (double[] confound : confounds) {
                filter.apply(confound, 0, confound.length, 0, confound.length);
            }
        }
        int cosines = cosineCutOff == 0
                ? 0
                : cosines(segment.samples, cosineCutOff, info.timeline().samplingRate());
        Design design = new Design(segment.samples, segment.gaps, Math.max(0, steps.detrend()), cosines, confounds);
        if (design.present() <= design.regressors()) {
            segment.gaps.set(0, segment.samples);
        }
        return design;
    }

    private List<Span> missing() {
        return segments.stream()
                .flatMap(segment -> Spans.of(segment.gaps, segment.first).stream())
                .toList();
    }

    /**
     * Values in single precision were rounded at the size of their offset, which cleaning hides from the search for
     * the rank. The rank of a wide view is set by its samples instead.
     */
    private ViewInfo keepingRounding(ViewInfo described) {
        if (Projection.isWide(info.channels(), info.samples())) {
            return described;
        }
        double[] grid = new double[info.channels()];
        double[] values = new double[info.channels()];
        try (ViewReader reader = view.open()) {
            if (!StoredPrecision.detected(info, reader).singlePrecision()) {
                return described;
            }
            for (Segment segment : segments) {
                int present = Math.min(segment.gaps.nextClearBit(segment.samples / 2), segment.samples - 1);
                reader.read(0, values.length, segment.first + present, 1, values, 0, 1);
                for (int c = 0; c < grid.length; c++) {
                    double step = Double.isFinite(values[c]) ? SINGLE_STEP * Math.abs(values[c]) : 0;
                    grid[c] = Math.max(grid[c], Math.max(step, info.step(c)));
                }
            }
        }
        return described.withSteps(grid);
    }

    private void requireBelowNyquist(double cutOff, String option) {
        if (cutOff > 0 && cutOff >= rate(info, option) / 2) {
            throw new InvalidInputException(info.name() + " holds frequencies below "
                    + (float) (rate(info, option) / 2) + " Hz only, so " + option + " " + cutOff
                    + " cannot be applied. Give a lower one, in Hz and not in seconds.");
        }
    }

    private InvalidInputException nothingLeft(List<Design> designs) {
        String regressors = designs.isEmpty()
                ? "any frame"
                : "more frames than its " + designs.get(0).regressors() + " regressors";
        return new InvalidInputException("Cleaning leaves nothing of " + info.name() + ": no run keeps " + regressors
                + ". Raise option 'censor', ask less of option 'confounds', option 'detrend' and option"
                + " 'high-pass', or leave this subject out.");
    }
}
