package org.shica.internal.data.clean;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.plan.BreakRule;
import org.shica.internal.plan.Centre;
import org.shica.internal.plan.CleaningPreset;
import org.shica.internal.plan.Phrases;
import org.shica.internal.plan.Settings;

/**
 * The breaks in a study's recordings, as they were stored. Filters would smear them, so they are found first.
 *
 * @param views what was found in each
 * @param borders where runs were joined
 */
public record Survey(List<View> views, List<Long> borders) implements Serializable {
    /** The probe is read this many samples at a time. */
    private static final int CHUNK = 1 << 14;

    /** So many views are enough to find the borders of runs. */
    private static final int MAX_VOTERS = 15;

    /** Of long recordings fewer are asked: as many as have this many samples together. */
    private static final int VOTING_SAMPLES = 1 << 20;

    /** These are asked first, and the rest only if they hint at a step. */
    private static final int MIN_VOTERS = 3;

    /**
     * One view's breaks.
     *
     * @param lost the channels that are NaN throughout a run that most channels have
     */
    public record View(List<Span> flat, BitSet lost) implements Serializable {}

    /** Returns the settings with the rule for breaks stated. */
    public static Settings stated(Settings settings) {
        boolean off = settings.find(Settings.CLEAN).equals(Optional.of(CleaningPreset.NONE));
        return settings.with(
                Settings.BREAKS, settings.find(Settings.BREAKS).orElse(off ? BreakRule.KEEP : BreakRule.MEND));
    }

    /** How hard the steps between runs are looked for. */
    public enum Search {
        NONE,
        /** Only if two channels hint at one. That misses small steps, and adds little to a transform. */
        QUICK,
        CLOSE
    }

    /** Looks only if the settings say so. Runs that are centred together need no borders. */
    public static Optional<Survey> of(Executors raw, Settings settings, Search search) {
        if (!settings.find(Settings.BREAKS).equals(Optional.of(BreakRule.MEND))) {
            return Optional.empty();
        }
        List<View> views = raw.each("", i -> Survey::look);
        boolean continuous = search != Search.NONE
                && !settings.find(Settings.CENTRE).equals(Optional.of(Centre.TOGETHER))
                && raw.infos().stream().noneMatch(view -> view.kind() == ViewInfo.Kind.EVOKED);
        long voters = Math.min(MAX_VOTERS, VOTING_SAMPLES / raw.infos().get(0).samples());
        List<Long> borders = continuous && Steps.hinted(jumps(raw, MIN_VOTERS, search == Search.QUICK))
                ? Steps.common(jumps(raw, Math.max(MIN_VOTERS, voters), false))
                : List.of();
        boolean sound =
                borders.isEmpty() && views.stream().allMatch(view -> view.flat.isEmpty() && view.lost.isEmpty());
        return sound ? Optional.empty() : Optional.of(new Survey(views, borders));
    }

    /**
     * Returns what mends one view.
     *
     * @param leavesGaps whether flat stretches are missing, or else hold a neighbouring sample
     * @param means what a lost channel is taken to be where it is NaN; none to leave the whole channel out
     */
    public Executors.Step mending(int index, boolean leavesGaps, double @Nullable [] means) {
        List<Span> flat = views.get(index).flat;
        BitSet lost = views.get(index).lost;
        List<Long> starts = borders;
        return view -> {
            ViewSource whole = lost.isEmpty() ? view : new LostChannels(view, lost, means);
            Timeline timeline = view.info().timeline().withRunsAt(starts).alsoMissing(leavesGaps ? flat : List.of());
            ViewInfo info = view.info().withTimeline(timeline);
            ViewSource mended = leavesGaps || flat.isEmpty() ? whole : new HeldView(whole, flat);
            return timeline.missing().isEmpty()
                    ? new DescribedView(mended, info)
                    : new CensoredView(mended, info, timeline.missing(), Double.NaN);
        };
    }

    /** Takes the views as they were stored. */
    public List<Finding> findings(List<ViewInfo> raw, boolean leavesGaps) {
        List<Finding> findings = new ArrayList<>();
        List<Integer> struck = IntStream.range(0, raw.size())
                .filter(i -> !views.get(i).flat.isEmpty())
                .boxed()
                .toList();
        if (!struck.isEmpty()) {
            List<String> places = struck.stream()
                    .map(i -> raw.get(i).name() + " at "
                            + Phrases.times(raw.get(i).timeline(), views.get(i).flat))
                    .toList();
            findings.add(new Finding(
                    Finding.Code.FLAT_STRETCH,
                    "Stretches in which every channel is constant, zero or at its limit "
                            + (leavesGaps ? "count as missing: " : "were replaced by a neighbouring sample: ")
                            + Phrases.listed(places) + ". If they were recorded so, fit with option 'breaks=keep'.",
                    struck,
                    List.of()));
        }
        if (!borders.isEmpty()) {
            findings.add(Finding.of(
                    Finding.Code.RUN_BORDERS,
                    "The subjects' baselines step at "
                            + Phrases.times(
                                    raw.get(0).timeline(),
                                    borders.stream()
                                            .map(at -> new Span(at, at + 1))
                                            .toList())
                            + ", as where runs were joined. A new run starts there, with a mean of its own. If the steps"
                            + " are a response, fit with option 'breaks=keep'."));
        }
        return findings;
    }

    private static View look(ViewSource view, Workers workers) {
        try (ViewReader reader = view.open()) {
            Probe probe = Probe.of(view.info(), reader);
            FlatStretches flat = new FlatStretches(probe);
            eachChunk(view.info(), workers, (read, part) -> {
                if (!flat.passes(probe.narrowed().read(read))) {
                    flat.add(probe.read(read), read, part);
                }
            });
            return new View(flat.confirmed(), LostChannels.in(view.info(), reader));
        }
    }

    /** Returns the largest jumps of so many views, which are spread over the study. */
    private static List<List<Steps.Jump>> jumps(Executors raw, long voters, boolean narrow) {
        int m = raw.views().size();
        return raw.only(IntStream.range(0, m)
                        .filter(i -> i * voters % m < voters)
                        .toArray())
                .each("", i -> (view, workers) -> {
                    try (ViewReader reader = view.open()) {
                        Probe whole = Probe.of(view.info(), reader);
                        Probe probe = narrow ? whole.narrowed() : whole;
                        FlatStretches flat = new FlatStretches(probe);
                        Steps steps = new Steps();
                        eachChunk(view.info(), workers, (read, part) -> {
                            Matrix values = probe.read(read);
                            steps.add(
                                    values, read, part, flat.passes(values) ? List.of() : flat.add(values, read, part));
                        });
                        return steps.jumps();
                    }
                });
    }

    /** Hands over a span to read, and the part of it that is new. */
    private static void eachChunk(ViewInfo info, Workers workers, BiConsumer<Span, Span> visitor) {
        for (Span piece : pieces(info.timeline())) {
            for (long first = piece.from(); first < piece.to(); first += CHUNK) {
                workers.checkCancelled();
                Span part = new Span(first, Math.min(piece.to(), first + CHUNK));
                visitor.accept(
                        new Span(
                                Math.max(piece.from(), first - 4 * Steps.WINDOW),
                                Math.min(piece.to(), part.to() + Steps.WINDOW)),
                        part);
            }
        }
    }

    private static List<Span> pieces(Timeline timeline) {
        long[] borders = timeline.borders();
        return IntStream.range(1, borders.length)
                .mapToObj(s -> new Span(borders[s - 1], borders[s]))
                .toList();
    }
}
