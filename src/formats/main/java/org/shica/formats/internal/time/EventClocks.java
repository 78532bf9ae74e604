package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.shica.Finding.Code;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.time.TimeOptions.Window;

/**
 * Sets continuous recordings by the events that they share: their drift if they are aligned to an event, and else their
 * lag. The common marks of each run are chosen first, and each recording is then compared with those alone. So new data,
 * or a subject that is opened by itself, are treated as in the fit once they are given its marks.
 */
public final class EventClocks {
    private static final Pattern END =
            Pattern.compile("(?i:(?<![a-z])(end|stop|finish(ed)?|off(set)?)(?![a-z]))|[a-z](End|Stop|Offset)");
    private static final int MIN_COINCIDING = 4;
    private static final String OFF = " A fit with option 'delays=none' leaves this undone.";

    private final TimeOptions options;
    private final ReadWarnings remarks;
    private final boolean drifts;
    /** By the run and the event that its time is counted from. */
    private final Map<String, Marks> common = new TreeMap<>();

    /** Starts from the marks that the options know. */
    public EventClocks(TimeOptions options, ReadWarnings remarks) {
        this.options = options;
        this.remarks = remarks;
        drifts = options.align() != null;
        String known = options.marks();
        if (known != null) {
            JsonObject runs = Json.parse(known, "The model's list of shared events");
            runs.map().keySet().forEach(run -> common.put(run, Marks.read(runs.object(run))));
        }
    }

    /** Returns the common marks as text for {@link TimeOptions#marks}, if there are any. */
    public Optional<String> saved() {
        Map<String, Object> runs = new TreeMap<>();
        common.forEach((run, marks) -> runs.put(run, marks.saved()));
        return runs.isEmpty() ? Optional.empty() : Optional.of(Json.text(runs).replaceAll("\\R *", ""));
    }

    /** Returns the recordings of one run, moved by their lags or with the pace of their clocks. */
    List<NamedRecording> set(String run, List<NamedRecording> runs) {
        boolean usable = options.mendsTime()
                && !AlignmentEvents.FIRST_SAMPLE.equals(options.align())
                && runs.stream().allMatch(one -> one.timeline().hasRate());
        List<NamedRecording> set = usable ? mended(drifts ? run + " from " + options.align() : run, runs) : runs;
        if (!drifts && set.equals(runs)) {
            AlignmentEvents.checkUnaligned(runs, remarks);
        }
        return set;
    }

    private List<NamedRecording> mended(String key, List<NamedRecording> runs) {
        String align = options.align();
        List<Marks> all = runs.stream()
                .map(run -> Marks.of(
                        run.timeline(), align == null ? 0 : AlignmentEvents.position(run, align, new ReadWarnings())))
                .toList();
        Optional<Marks> found = Optional.ofNullable(common.get(key))
                .filter(known -> most(all, own -> isTrusted(match(own, known))))
                .or(() -> chosen(all));
        if (found.isEmpty()) {
            return runs;
        }
        Marks marks = found.get();
        common.put(key, marks);
        List<MarkMatch> matches = all.stream().map(own -> match(own, marks)).toList();
        // New data may be longer or shorter than the fit's, so a recording that stays where it is gives the length.
        List<Double> staying = IntStream.range(0, all.size())
                .filter(i -> !matches.get(i).lags())
                .mapToObj(i -> all.get(i).duration())
                .toList();
        double duration = staying.isEmpty() || staying.contains(marks.duration()) ? marks.duration() : staying.get(0);
        List<NamedRecording> set = new ArrayList<>();
        for (NamedRecording run : runs) {
            MarkMatch match = matches.get(set.size());
            set.add(!isTrusted(match) ? run : drifts ? paced(run, match, marks) : moved(run, match, duration));
        }
        return set;
    }

    private MarkMatch match(Marks own, Marks marks) {
        return new MarkMatch(own, marks, drifts);
    }

    private boolean isTrusted(MarkMatch match) {
        return drifts ? match.holds() : match.isOnlyLag();
    }

    /** Returns the marks that are the stimulus's, as the recording with the best claim to the right time has them. */
    private Optional<Marks> chosen(List<Marks> all) {
        Marks typical = middle(all, own -> (double) own.all().count());
        Marks shared = typical.only(name -> isShared(typical.only(name::equals), all));
        Marks pivot = most(all, own -> match(own, shared).isRhythm() && isTrusted(match(own, shared)))
                ? shared
                : shared.only(name -> speaksAlone(shared.only(name::equals), all));
        List<Marks> trusted = all.stream()
                .map(own -> own.only(pivot.times()::containsKey))
                .filter(own -> isTrusted(match(own, pivot)))
                .toList();
        return trusted.size() < 2 ? Optional.empty() : Optional.of(rightOne(trusted, pivot));
    }

    /** A rhythm may fail in some recordings. But a lone mark that fails in one is not the stimulus's in any. */
    private boolean isShared(Marks event, List<Marks> all) {
        String name = event.times().keySet().iterator().next();
        return most(all, own -> match(own, event).holds())
                && (event.named(name).length >= MarkMatch.RHYTHM
                        || all.stream()
                                .allMatch(own -> own.named(name).length == 0
                                        || match(own, event).holds()));
    }

    /**
     * A lone mark could be a subject's own act, which looks just like drift. It is the stimulus's if it is named as an
     * end, or repeats the anchor, or if its times coincide.
     */
    private boolean speaksAlone(Marks event, List<Marks> all) {
        String name = event.times().keySet().iterator().next();
        String align = options.align();
        if (event.named(name).length >= MarkMatch.RHYTHM || align == null) {
            return event.named(name).length >= MarkMatch.RHYTHM;
        }
        return END.matcher(name).find()
                || AlignmentEvents.resembles(name, align)
                || coincide(all.stream()
                        .map(own -> own.named(name))
                        .filter(own -> own.length > 0)
                        .mapToLong(own -> Math.round(own[own.length - 1] / event.interval()))
                        .sorted()
                        .toArray());
    }

    /**
     * Returns whether rising samples agree as people's acts do not: half of them repeat another, or three quarters lie
     * within one of each other. At 100 Hz, reactions that scatter by 80 ms do so in about 1% of studies of four to six.
     */
    private static boolean coincide(long[] samples) {
        int count = samples.length;
        int most = Math.max(MIN_COINCIDING, (3 * count + 3) / 4);
        return count >= MIN_COINCIDING
                && (2 * Arrays.stream(samples).distinct().count() <= count
                        || IntStream.rangeClosed(0, count - most)
                                .anyMatch(i -> samples[i + most - 1] - samples[i] <= 1));
    }

    /** Prefers a clock by which a mark ends the window, then the one that most agree with, then the middle one. */
    private Marks rightOne(List<Marks> trusted, Marks pivot) {
        Window window = options.window();
        List<Marks> ending = trusted.stream()
                .filter(own -> drifts
                        && window != null
                        && own.all().anyMatch(time -> Math.abs(time - window.to()) < own.interval() / 2))
                .toList();
        List<Marks> candidates = ending.isEmpty() ? trusted : ending;
        double tolerance = Marks.tolerance(pivot.interval());
        double[] late = candidates.stream()
                .map(own -> match(own, pivot))
                .mapToDouble(match -> drifts ? match.drift() * match.reach() : match.lag())
                .toArray();
        long[] support = Arrays.stream(late)
                .mapToLong(one -> Arrays.stream(late)
                        .filter(other -> Math.abs(other - one) <= tolerance)
                        .count())
                .toArray();
        long most = Arrays.stream(support).max().orElseThrow();
        List<Integer> best = IntStream.range(0, late.length)
                .filter(i -> support[i] == most)
                .boxed()
                .toList();
        return candidates.get(middle(best, i -> late[i]));
    }

    private NamedRecording paced(NamedRecording run, MarkMatch match, Marks marks) {
        Window window = options.window();
        double kept = window == null ? marks.duration() : Math.max(-window.from(), window.to());
        double drift = match.drift();
        // Marks near the anchor would magnify their own errors over the rest.
        if (drift == 0 || match.reach() < kept / 2) {
            return run;
        }
        String amount = (drift > 0 ? "gains " : "loses ") + Math.round(Math.abs(drift) * match.reach() * 1000)
                + " ms in " + Math.round(match.reach()) + " s";
        if (!run.recording().confounds().columns().isEmpty()) {
            remarks.warn(
                    run.file(),
                    "its clock " + amount + " by the shared events. That was not corrected, since its confounds"
                            + " cannot be resampled. Check its events and its sampling rate.");
            return run;
        }
        remarks.warn(
                Code.CLOCK_DRIFT,
                run.file(),
                amount,
                "the clock drifts against the events that the recordings share, and was corrected by resampling."
                        + OFF);
        return run.withPace(1 + drift);
    }

    private NamedRecording moved(NamedRecording run, MarkMatch match, double duration) {
        if (!match.lags() || run.timeline().segments().size() > 1) {
            return run;
        }
        double rate = run.recording().samplingRate();
        long lag = Math.round(match.lag() * rate);
        remarks.warn(
                Code.DELAYED_VIEW,
                run.file(),
                Failures.number((double) Math.abs(lag) / rate) + (lag > 0 ? " s late" : " s early"),
                "was moved to line up with the events that the recordings share. What it then lacks at its ends counts"
                        + " as missing." + OFF);
        Crop crop = new Crop(run, rate, 1);
        crop.take(
                0,
                0,
                (double) lag,
                Math.round(duration * rate),
                run.timeline().segments().get(0).start());
        return crop.result();
    }

    private static boolean most(List<Marks> all, Predicate<Marks> test) {
        return 2 * all.stream().filter(test).count() > all.size();
    }

    /** Of two in the middle this is the lower, since a recording more often keeps a lead than loses its start. */
    private static <T> T middle(List<T> items, ToDoubleFunction<T> measure) {
        return items.stream()
                .sorted(Comparator.comparingDouble(measure))
                .toList()
                .get((items.size() - 1) / 2);
    }
}
