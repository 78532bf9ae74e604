package org.shica.formats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Timeline;
import org.shica.ViewSource;
import org.shica.formats.internal.signal.HeldView;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Track;
import org.shica.formats.internal.time.EventClocks;
import org.shica.formats.internal.time.FittedTrials;
import org.shica.formats.internal.time.TimeAlignment;

/**
 * The views in a set of files. Opening a study reads and checks headers; values are read when the engine asks for them.
 *
 * <pre>{@code
 * try (Study study = Study.open(List.of(folder), ReadOptions.defaults())) {
 *     List<ViewSource> views = study.sources();
 * }
 * }</pre>
 */
public final class Study implements AutoCloseable {
    private final List<FileView> views;
    private final List<List<Timeline>> stored;
    private final List<List<Timeline>> runs;
    private final ReadOptions options;
    private final ReadWarnings remarks;

    private Study(List<Track> stored, List<Track> lined, ReadOptions options, ReadWarnings remarks) {
        this.views = lined.stream()
                .map(track -> ViewAssembler.join(track).readBy(options))
                .toList();
        this.stored = stored.stream().map(Study::timelines).toList();
        this.runs = lined.stream().map(Study::timelines).toList();
        this.options = options;
        this.remarks = remarks;
    }

    /**
     * Opens one file for each view or run, one file with every view, or folders, whose files are taken in natural name
     * order. With a table of runs, {@code inputs} may be empty.
     */
    public static Study open(List<Path> inputs, ReadOptions options) {
        return read(inputs, options, linedUpWith(null)).checked();
    }

    /** Opens recordings that are to be added to a model, with the epochs and times that it was fitted to. */
    public static Study openAlongside(SharedModel model, List<Path> inputs, ReadOptions options) {
        return read(inputs, options, linedUpWith(model.diagnostics().timeline()))
                .checked();
    }

    /** Opens a study to look at it. Views that do not line up in time are left as they are stored, with a warning. */
    public static Study openToInspect(List<Path> inputs, ReadOptions options) {
        return read(inputs, options, (alignment, tracks) -> {
            RunChecks.impossibleTr(tracks, alignment.options())
                    .ifPresent(reason -> alignment.remarks().warn("A fit would stop", reason));
            return alignment.ifPossible(tracks);
        });
    }

    /** Opens one of a study's {@link #subjects}, such as in a task of its own. */
    public static Study open(Subject subject, ReadOptions options) {
        return read(List.of(subject), options, false, linedUpWith(null), new ReadWarnings())
                .checked();
    }

    /** Lists the subjects that {@link #open(List, ReadOptions)} would read, and reads no recording. */
    public static List<Subject> subjects(List<Path> inputs, ReadOptions options) {
        return subjects(inputs, options, new ReadWarnings());
    }

    private static List<Subject> subjects(List<Path> inputs, ReadOptions options, ReadWarnings remarks) {
        return options.find(HeldView.STUDY)
                .map(views -> Subjects.masked(
                        views.stream()
                                .map(view -> new Subject(view.name(), view.files()))
                                .toList(),
                        options,
                        false,
                        remarks))
                .orElseGet(() -> Subjects.list(inputs, options, remarks));
    }

    private static Study read(
            List<Path> inputs, ReadOptions options, BiFunction<TimeAlignment, List<Track>, List<Track>> lineUp) {
        ReadWarnings remarks = new ReadWarnings();
        List<Subject> subjects = subjects(inputs, options, remarks);
        return read(subjects, options, subjects.size() == 1, lineUp, remarks);
    }

    private static Study read(
            List<Subject> subjects,
            ReadOptions options,
            boolean alone,
            BiFunction<TimeAlignment, List<Track>, List<Track>> lineUp,
            ReadWarnings remarks) {
        RunPlan plan = RunPlan.of(options.apart() ? List.of() : subjects, options);
        EventClocks clocks = new EventClocks(options.time(), remarks);
        TimeAlignment alignment = new TimeAlignment(options.time(), remarks, clocks);
        ViewAssembler assembler = new ViewAssembler(options, alone, alignment, remarks);
        List<Track> tracks = options.modelSpaces().inOrderOfFit(assembler.tracksOf(subjects));
        List<Track> lined = new ArrayList<>();
        for (List<Track> together :
                options.apart() ? tracks.stream().map(List::of).toList() : List.of(tracks)) {
            List<Track> part = lineUp.apply(alignment, RunChecks.withEmptyTails(together));
            RunChecks.checkRates(part, remarks);
            lined.addAll(part);
        }
        List<Track> completed = lined.stream()
                .map(track -> plan.completed(track, lined, remarks))
                .toList();
        ReadOptions marked = clocks.saved().map(options::withMarks).orElse(options);
        return new Study(
                tracks,
                completed,
                FittedTrials.saved(completed.get(0)).map(marked::withTrials).orElse(marked),
                remarks);
    }

    private static List<Timeline> timelines(Track track) {
        return track.runs().stream().map(Recording::timeline).toList();
    }

    /** Lines views up with one another, and with the samples of a fit if they are to join it. */
    private static BiFunction<TimeAlignment, List<Track>, List<Track>> linedUpWith(@Nullable Timeline fitted) {
        return (alignment, tracks) -> {
            RunChecks.impossibleTr(tracks, alignment.options()).ifPresent(reason -> {
                throw new InvalidInputException(reason);
            });
            List<Track> lined = fitted == null ? alignment.of(tracks) : alignment.alongside(fitted, tracks);
            return alignment.options().allowMissing()
                    ? RunChecks.withShortRuns(lined, fitted == null ? List.of() : fitted.runs(), alignment.remarks())
                    : lined;
        };
    }

    private Study checked() {
        if (!options.apart()) {
            RunChecks.checkLengths(sources());
        }
        return this;
    }

    /** Returns the options that it was opened with, and the events that set its clocks, for opening one subject. */
    public ReadOptions options() {
        return options;
    }

    /** Returns the views, for the engine. */
    public List<ViewSource> sources() {
        return List.copyOf(views);
    }

    /** Returns what was read for each view, in the order of {@link #sources()}. */
    public List<ViewDescription> descriptions() {
        return views.stream().map(FileView::description).toList();
    }

    /** Returns the timeline of each of a view's runs, with the events that lie outside it, such as before its window. */
    public List<Timeline> runTimelines(int view) {
        return runs.get(view);
    }

    /** Returns the timeline of a view's files, before they were cut or resampled. */
    public Timeline storedTimeline(int view) {
        return Timeline.join(stored.get(view));
    }

    /** Returns what was left out or chosen as a matter of course, such as side files and trigger channels. */
    public List<String> notes() {
        return remarks.notes();
    }

    /** Returns what may make a result wrong, such as sampling rates that differ. */
    public List<String> warnings() {
        return remarks.warnings();
    }

    /** Returns the {@link #warnings()} with their codes. */
    public List<Finding> findings() {
        return remarks.findings(
                descriptions().stream().map(ViewDescription::files).toList());
    }

    /** Closes the readers of this study that are still open. */
    @Override
    public void close() {
        views.forEach(FileView::closeReaders);
    }
}
