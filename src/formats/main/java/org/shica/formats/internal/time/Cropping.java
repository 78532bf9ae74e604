package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Timeline.Segment;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Timing.Kind;
import org.shica.formats.internal.time.TimeOptions.Window;

/** Cuts recordings of one kind to the same times at the same rate, by {@code --align}, {@code --window} and {@code --resample}. */
record Cropping(TimeOptions options, ReadWarnings remarks) {

    /** A time that misses a sample by less than this part of one, through rounding, is that sample's. */
    private static final double SLACK = 1e-3;

    /** The most samples that a window or a new rate may ask for. */
    private static final double MAX_SAMPLES = Integer.MAX_VALUE - 8;

    /** Segments {@code first} to {@code last} of a recording, which start at {@code start} on the clock that all share. */
    private record Clocked(
            NamedRecording run, Crop crop, int first, int last, long from, long samples, double start, double rate) {
        double end() {
            return start + samples / rate;
        }

        Clocked startingAt(double time) {
            return new Clocked(run, crop, first, last, from, samples, time, rate);
        }
    }

    List<NamedRecording> of(List<NamedRecording> runs) {
        Kind kind = runs.get(0).timing().kind();
        boolean continuous = kind == Kind.CONTINUOUS;
        boolean cut = options.align() != null || options.window() != null;
        if (!cut
                && options.resample() == null
                && (continuous || runs.stream().anyMatch(run -> !run.timeline().hasRate()))) {
            return runs;
        }
        runs.forEach(this::requireClock);
        if (runs.size() > 1 && (continuous ? !cut && !sameDurations(runs) : !sameSegments(runs))) {
            // Their lengths will be refused. Cutting them to the shortest would hide that they are not aligned.
            return runs.stream().map(run -> of(List.of(run)).get(0)).toList();
        }
        double rate = commonRate(runs);
        List<Crop> crops = runs.stream()
                .map(run -> new Crop(run, rate, rateOf(run, rate) / rate))
                .toList();
        List<List<Clocked>> all = new ArrayList<>();
        runs.forEach(run -> all.add(clocked(run, crops.get(all.size()), rateOf(run, rate))));
        boolean lostRows = kind == Kind.TIMESTAMPED
                && runs.stream().anyMatch(run -> !run.timeline().missing().isEmpty());
        for (int part = 0; part < all.get(0).size(); part++) {
            int index = part;
            take(onOneClock(all.stream().map(parts -> parts.get(index)).toList()), rate, lostRows && !cut, part == 0);
        }
        return crops.stream().map(Crop::result).toList();
    }

    private List<Clocked> clocked(NamedRecording run, Crop crop, double rate) {
        List<Segment> segments = run.timeline().segments();
        String align = options.align();
        Kind kind = run.timing().kind();
        if (align != null
                && !align.equals(AlignmentEvents.FIRST_SAMPLE)
                && (kind == Kind.EPOCHS || kind == Kind.EVOKED)) {
            throw new InvalidInputException(run.file()
                    + " is already cut around its events, so option 'align' has nothing to do. Use option"
                    + " 'window' alone.");
        }
        double start = align == null ? 0 : -AlignmentEvents.position(run, align, remarks) / rate;
        if (kind == Kind.CONTINUOUS) {
            return List.of(new Clocked(
                    run, crop, 0, segments.size() - 1, 0, run.timeline().samples(), start, rate));
        }
        long[] borders = run.timeline().borders();
        return IntStream.range(0, segments.size())
                .mapToObj(s -> new Clocked(
                        run,
                        crop,
                        s,
                        s,
                        borders[s],
                        segments.get(s).samples(),
                        align == null ? segments.get(s).start() : start,
                        rate))
                .toList();
    }

    /** Tables whose times do not overlap keep the time of day, which says nothing about the stimulus. */
    private List<Clocked> onOneClock(List<Clocked> parts) {
        boolean apart = over(parts, Clocked::start).getMax()
                >= over(parts, Clocked::end).getMin();
        if (apart && options.align() == null && parts.get(0).run.timing().kind() == Kind.TIMESTAMPED) {
            parts.forEach(part -> remarks.note(
                    part.run.file(), "the tables' times do not overlap, so each is counted from its first row."));
            return parts.stream().map(part -> part.startingAt(0)).toList();
        }
        return parts;
    }

    /** Takes the window, or else the times that all parts cover; with {@code union}, those that any covers. */
    private void take(List<Clocked> given, double rate, boolean union, boolean remark) {
        Window window = options.window();
        double origin =
                options.align() != null ? 0 : over(given, Clocked::start).getMax();
        if (window != null && options.resample() != null && given.stream().allMatch(part -> part.rate != rate)) {
            origin = window.from();
        } else if (options.align() == null) {
            origin = given.stream()
                    .filter(part -> part.rate == rate)
                    .map(Clocked::start)
                    .findFirst()
                    .orElse(origin);
        }
        double grid = origin;
        // A recording that keeps its rate is not interpolated: its samples move to the nearest of the common times.
        List<Clocked> parts = given.stream()
                .map(part -> part.rate == rate
                        ? part.startingAt(grid + Math.round((part.start - grid) * rate) / rate)
                        : part)
                .toList();
        DoubleSummaryStatistics starts = over(parts, part -> Math.rint((part.start - grid) * rate));
        DoubleSummaryStatistics ends = over(parts, part -> Math.rint((part.end() - grid) * rate));
        double first = options.align() != null ? 0 : union ? starts.getMin() : starts.getMax();
        double end = union ? ends.getMax() : ends.getMin();
        if (window != null) {
            first = Math.ceil((window.from() - grid) * rate - SLACK);
            end = Math.ceil((window.to() - grid) * rate - SLACK);
        }
        double from = grid + first / rate;
        if (!(end > first && end - first <= MAX_SAMPLES)) {
            throw noSamples(parts, end - first);
        }
        for (Clocked part : parts) {
            if (window != null || options.align() != null) {
                requireCovered(part, from, grid + end / rate, rate);
            }
            // A window counts from the first sample, whose own time may be later, as after slice-timing correction.
            double late = part.run.timing().kind() == Kind.CONTINUOUS && options.align() == null
                    ? part.run.timeline().segments().get(0).start()
                    : 0;
            part.crop.take(
                    part.first,
                    part.last,
                    part.from + (from - part.start) * part.rate,
                    (long) (end - first),
                    from + late);
        }
        if (remark && window == null && !union) {
            remarkOnLoss(parts, from, grid + end / rate, rate);
        }
    }

    private void requireCovered(Clocked part, double from, double to, double rate) {
        boolean covered = from >= part.start - 0.5 / part.rate && to - 1 / rate < part.end() - SLACK / rate;
        if (!covered && (!options.allowMissing() || from >= part.end() || to <= part.start)) {
            String align = options.align();
            throw new InvalidInputException(part.run.file() + " covers " + span(part.start, part.end())
                    + (align == null ? "" : " around " + Failures.quote(align)) + ", but " + span(from, to)
                    + " is wanted. Keep option 'window' within that, or pass option 'allow-missing' to the fit to count"
                    + " the rest as missing.");
        }
    }

    private void remarkOnLoss(List<Clocked> parts, double from, double to, double rate) {
        boolean tables = parts.get(0).run.timing().kind() == Kind.TIMESTAMPED && options.align() == null;
        for (Clocked part : parts) {
            if ((options.align() == null && part.start < from - 0.5 / rate) || part.end() > to + 0.5 / rate) {
                String cut = "was cut to the " + Math.round((to - from) * rate) + " samples that all files cover"
                        + (part.run.timeline().hasRate() ? ", " + span(from, to) : "") + ".";
                if (tables) {
                    remarks.warn(
                            part.run.file(),
                            cut + " If each table starts with the stimulus whatever its times say, pass option 'align="
                                    + AlignmentEvents.FIRST_SAMPLE + "'.");
                } else {
                    remarks.note(part.run.file(), cut);
                }
            }
        }
    }

    private InvalidInputException noSamples(List<Clocked> parts, double count) {
        if (options.window() != null
                || count > 0
                || over(parts, Clocked::start).getMax()
                        < over(parts, Clocked::end).getMin()) {
            return new InvalidInputException(
                    parts.get(0).run.file() + " would be left with " + (count > 0 ? Failures.number(count) : "no")
                            + " samples. Check option 'align', option 'window', which is in seconds, and option"
                            + " 'resample', which is in Hz.");
        }
        Clocked late =
                parts.stream().max(Comparator.comparingDouble(Clocked::start)).orElseThrow();
        Clocked early =
                parts.stream().min(Comparator.comparingDouble(Clocked::end)).orElseThrow();
        return new InvalidInputException(early.run.file() + " covers " + span(early.start, early.end()) + " and "
                + late.run.file() + " " + span(late.start, late.end())
                + ", which leaves no samples in common. Cut them alike, or pass option 'align="
                + AlignmentEvents.FIRST_SAMPLE
                + "'.");
    }

    private void requireClock(NamedRecording run) {
        if (!run.timeline().hasRate() && (options.window() != null || options.resample() != null)) {
            throw new InvalidInputException(run.file() + " does not state its sampling rate, which "
                    + (options.window() != null ? "option 'window'" : "option 'resample'")
                    + " needs. Give it with option 'tr' or option 'sampling-rate'.");
        }
    }

    /** Returns the rate of the result. Where no file states one, time is counted in samples. */
    private double commonRate(List<NamedRecording> runs) {
        Double wanted = options.resample();
        if (wanted != null) {
            return wanted;
        }
        NamedRecording first = runs.stream()
                .filter(run -> run.timeline().hasRate())
                .findFirst()
                .orElse(runs.get(0));
        double rate = first.timeline().hasRate() ? first.recording().samplingRate() : 1;
        for (NamedRecording run : runs) {

            if (Math.abs(run.recording().samplingRate() / rate - 1) > TimeAlignment.rateTolerance(run)) {
                throw new InvalidInputException(first.file() + " is sampled at " + Failures.number(rate) + " Hz, but "
                        + run.file() + " at " + Failures.number(run.recording().samplingRate())
                        + " Hz. Bring them to one rate with option 'resample'.");
            }
        }
        return rate;
    }

    /** Returns a recording's own, true rate if it is resampled, and else the common one. */
    private double rateOf(NamedRecording run, double common) {
        double own = run.recording().samplingRate() * run.pace();
        return (options.resample() != null || run.pace() != 1)
                        && Math.abs(own / common - 1) * run.timeline().samples() > 0.01
                ? own
                : common;
    }

    /** Returns whether the recordings last equally long, within a sample of the lowest rate. */
    private boolean sameDurations(List<NamedRecording> runs) {
        DoubleSummaryStatistics seconds =
                over(runs, run -> run.timeline().samples() / run.recording().samplingRate());
        return seconds.getMax() - seconds.getMin()
                <= (1 + SLACK)
                        / over(runs, run -> run.recording().samplingRate()).getMin();
    }

    private static boolean sameSegments(List<NamedRecording> runs) {
        return runs.stream()
                        .map(run -> run.timeline().segments().size())
                        .distinct()
                        .count()
                == 1;
    }

    private static <T> DoubleSummaryStatistics over(List<T> items, ToDoubleFunction<T> measure) {
        return items.stream().mapToDouble(measure).summaryStatistics();
    }

    private static String span(double from, double to) {
        return Failures.number(Math.rint(from * 1e9) / 1e9) + " to " + Failures.number(Math.rint(to * 1e9) / 1e9)
                + " s";
    }
}
