package org.shica.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.Track;

/**
 * Finds where files that declare a fill value hold it, which takes a pass over them. A channel that holds nothing else
 * keeps its place and reads as NaN, so that the fit leaves it out and the other channels still correspond.
 */
final class FillValues {
    private static final int BLOCK = 512;

    private FillValues() {}

    /** Returns the view with every sample missing at which a channel that has values has none. */
    static Track asMissing(Track view, ReadWarnings remarks) {
        return view.with(IntStream.range(0, view.runs().size())
                .mapToObj(r -> asMissing(view.files().get(r), view.runs().get(r), remarks))
                .toList());
    }

    private static Recording asMissing(String file, Recording run, ReadWarnings remarks) {
        if (!(run.pieces().get(0) instanceof Signal signal)
                || signal.calibration().fills().length == 0) {
            return run;
        }
        Limits.requireHeap(file, Integer.BYTES * signal.samples());
        int[] bySample = new int[Limits.atMost(file, signal.samples(), Limits.ARRAY_LENGTH - BLOCK, "samples")];
        int[] byChannel = new int[signal.channels()];
        count(signal, byChannel, bySample);
        List<String> empty = IntStream.range(0, byChannel.length)
                .filter(c -> byChannel[c] == bySample.length)
                .mapToObj(c -> run.channels().isEmpty()
                        ? "" + c
                        : run.channels().get(c).name())
                .toList();
        int excused = empty.size() < byChannel.length ? empty.size() : 0;
        List<Span> spans = new ArrayList<>();
        for (int from = 0, to = 0; to <= bySample.length; to++) {
            if (to == bySample.length || bySample[to] <= excused) {
                if (from < to) {
                    spans.add(new Span(from, to));
                }
                from = to + 1;
            }
        }
        String where =
                run.origin().part().isEmpty() ? file : file + "[" + run.origin().part() + "]";
        if (excused > 0) {
            remarks.note(where, "left out channels that hold only the fill value: " + Failures.list(empty) + ".");
        }
        if (spans.isEmpty()) {
            return run;
        }
        remarks.note(
                where,
                "samples that hold the fill value, or were never written, count as missing: "
                        + Failures.list(spans.stream()
                                .map(span -> describe(span, run.timeline()))
                                .toList()) + ".");
        return run.alsoMissing(spans);
    }

    private static void count(Signal signal, int[] byChannel, int[] bySample) {
        double[] block = new double[BLOCK * Math.min(BLOCK, byChannel.length)];
        try (ViewReader reader = signal.open()) {
            for (int first = 0; first < bySample.length; first += BLOCK) {
                int samples = Math.min(BLOCK, bySample.length - first);
                for (int channel = 0; channel < byChannel.length; channel += BLOCK) {
                    int channels = Math.min(BLOCK, byChannel.length - channel);
                    reader.read(channel, channels, first, samples, block, 0, samples);
                    for (int k = 0; k < channels * samples; k++) {
                        if (Double.isNaN(block[k])) {
                            byChannel[channel + k / samples]++;
                            bySample[first + k % samples]++;
                        }
                    }
                }
            }
        }
    }

    private static String describe(Span span, Timeline timeline) {
        if (timeline.hasRate()) {
            double rate = timeline.samplingRate();
            return Failures.number(span.from() / rate) + " to " + Failures.number(span.to() / rate) + " s";
        }
        return span.samples() == 1 ? "sample " + span.from() : "samples " + span.from() + " to " + (span.to() - 1);
    }
}
