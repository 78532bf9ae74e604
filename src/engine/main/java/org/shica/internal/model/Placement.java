package org.shica.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.Finding;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Fourier;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.SampleRange;
import org.shica.internal.data.Spans;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.clean.Centring;
import org.shica.internal.data.clean.Screening;
import org.shica.internal.data.clean.ViewPipeline;
import org.shica.internal.data.time.LagProfile;
import org.shica.internal.data.time.Misalignment;
import org.shica.internal.data.time.Sharpened;
import org.shica.internal.plan.Phrases;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Rank;

/** Finds which part of the training time a shorter recording covers, by where each of its runs agrees with the sources. */
record Placement(ModelState state, Matrix sources, GroupFilters group, Workers workers) {
    /** The chance that noise places a run. */
    private static final double LEVEL = 0.01;

    /** A run is placed by this many of its first samples at most. */
    private static final int MAX_SAMPLES = 4096;

    /** A longer study is searched this far. */
    private static final int MAX_REACH = 1 << 20;

    /** Some of the view's samples, and where among those of the fit they agree with the sources. */
    private record Run(Span samples, Optional<Long> start) {}

    /** Returns the view at the length of the fit, missing wherever it has no samples. */
    ViewSource of(ViewSource view, List<Finding> findings) {
        Timeline fitted = state.diagnostics().timeline();
        long[] own = Spans.borders(view.info().runs().stream().mapToLong(Long::longValue));
        List<Run> runs = IntStream.range(1, own.length)
                .mapToObj(run -> new Span(own[run - 1], own[run]))
                .map(span -> new Run(span, start(SampleRange.of(view, List.of(span)))))
                .collect(Collectors.toCollection(ArrayList::new));
        if (runs.stream().allMatch(run -> run.start.isPresent())) {
            runs.sort(Comparator.comparingLong(run -> run.start.orElseThrow()));
        }
        List<Span> pieces = new ArrayList<>();
        List<Span> covered = new ArrayList<>();
        boolean assumed = false;
        long end = 0;
        long left = view.info().samples();
        for (Run run : runs) {
            Span span = run.samples;
            long latest = fitted.samples() - left;
            long earliest = end;
            Optional<Long> found = run.start.filter(at -> at >= earliest && at <= latest);
            long start = found.orElseGet(() -> usualStart(span.samples(), earliest, latest, runs.size() > 1));
            assumed |= found.isEmpty();
            left -= span.samples();
            pieces.add(Stretches.gap(start - end));
            pieces.add(span);
            end = start + span.samples();
            covered.add(new Span(start, end));
        }
        pieces.add(Stretches.gap(fitted.samples() - end));
        String text = view.info().name() + " covers a part of the stimulus. It was placed at "
                + Phrases.times(fitted, covered);
        findings.add(
                assumed
                        ? Finding.of(
                                Finding.Code.INPUT,
                                text
                                        + ", although it agrees with the sources too little to confirm that. If it lies elsewhere, fill the time before it with NaN and fit with option 'allow-missing'.")
                        : Finding.of(Finding.Code.CHOSEN_SETTING, text + ", where it agrees with the sources."));
        return SampleRange.of(view, Stretches.of(pieces), fitted.segments());
    }

    /** Returns the start of the next run of the fit that has the same length, or else the next place or the next run. */
    private long usualStart(long samples, long earliest, long latest, boolean byRun) {
        long[] runs =
                Spans.borders(state.diagnostics().timeline().runs().stream().mapToLong(Long::longValue));
        int[] possible = IntStream.range(0, runs.length - 1)
                .filter(run -> runs[run] >= earliest && runs[run] <= latest)
                .toArray();
        return Arrays.stream(possible)
                .filter(run -> runs[run + 1] - runs[run] == samples)
                .mapToLong(run -> runs[run])
                .findFirst()
                .orElse(byRun && possible.length > 0 ? runs[possible[0]] : earliest);
    }

    /** Tries the group's filters, and then the run's own axes. */
    private Optional<Long> start(ViewSource run) {
        int samples = (int) Math.min(MAX_SAMPLES, run.info().samples());
        int length = Math.min(sources.columns(), MAX_REACH);
        Matrix reference = sources.block(0, 0, sources.rows(), length);
        Sharpened sharpened = Sharpened.of(List.of(reference));
        ViewSource head = SampleRange.of(run, List.of(new Span(0, samples)));
        Fourier fourier = Fourier.atLeast(length + samples);
        Rank.Axes axes = Rank.leading(Misalignment.axes(samples), new Span(0, samples), state.options())
                .run(head, workers);
        return Stream.<Supplier<LagProfile>>of(
                        () -> LagProfile.paired(
                                sharpened.robust(reference),
                                sharpened.robust(throughGroup(head)),
                                length - samples,
                                fourier),
                        () -> LagProfile.crossed(
                                Eigen.orthonormalRows(sharpened.robust(
                                        reference.selectRows(Misalignment.best(state.noiseVariance())))),
                                Eigen.orthonormalRows(sharpened.robust(axes.rows())),
                                length - samples,
                                fourier))
                .map(Supplier::get)
                .filter(profile -> profile.isClear(LEVEL))
                .map(profile -> (long) profile.best())
                .findFirst();
    }

    private Matrix throughGroup(ViewSource view) {
        try (ViewReader reader = view.open()) {
            Centring centring = Screening.of(
                            view.info(), reader, state.options().get(Settings.ALLOW_MISSING), workers)
                    .centring();
            Matrix rows = new Matrix(state.components(), (int) view.info().samples());
            new ViewPipeline(centring, group.filters())
                    .rows(reader, workers)
                    .read(0, rows.columns(), rows.data(), rows.columns());
            return rows;
        }
    }
}
