package org.shica.formats;

import java.io.File;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.SharedModel;
import org.shica.formats.internal.bids.BidsSelection;
import org.shica.formats.internal.model.FileOrigin;
import org.shica.formats.internal.time.TimeOptions;
import org.shica.formats.time.EpochPairing;
import org.shica.internal.plan.OptionValues;

/** How to read a study's files. Immutable; each {@code with} method returns a copy. */
public final class ReadOptions implements Serializable {
    private static final long serialVersionUID = 2L;
    private static final List<Option<?>> DECLARED = new ArrayList<>();

    /** Says which way arrays and text lie. Formats that define their own axes ignore it. */
    public static final Option<Layout> LAYOUT = declare(Option.of(
            "layout",
            Option.Kind.WORD,
            "channels-by-samples|samples-by-channels",
            "a layout",
            Layout::parse,
            "What a row is. Default: a channel in arrays, a sample in text."));

    /** Says whether a table's first row of numbers names its columns. Without it, a doubtful row is refused. */
    public static final Option<Boolean> HEADER = declare(Option.of(
            "header",
            Option.Kind.WORD,
            "yes|no",
            "yes or no",
            Map.of("yes", true, "true", true, "no", false, "false", false)::get,
            "Whether a table's first row of numbers names its columns."));

    /** The value of {@link #MASK} that keeps every voxel. */
    public static final File NO_MASK = new File("none");

    /** Keeps the voxels of NIfTI files at which this image is neither zero nor NaN. "auto" takes the runs' own masks, as is done by default where they have some. */
    public static final Option<File> MASK = declare(Option.file(
                    "mask",
                    "Keep the NIfTI voxels inside this mask; auto: inside all of the tree's brain masks; none: all. Default: auto if there are such masks.")
            .orAuto());

    /** Takes the mean of each label's voxels. A table of the same name beside it names the labels. */
    public static final Option<File> ATLAS =
            declare(Option.file("atlas", "Take the mean of each label's NIfTI voxels."));

    /** Chooses BIDS tasks. Several become runs. */
    public static final Option<List<String>> TASK =
            declare(Option.list("task", "LABEL", "The BIDS task to take; several become runs."));

    /** Chooses BIDS sessions. Several become runs. */
    public static final Option<List<String>> SESSION =
            declare(Option.list("session", "LABEL", "The BIDS session to take; several become runs."));

    /** Chooses a BIDS space, perhaps with entities after colons: "MNI152NLin6Asym:res-2". */
    public static final Option<String> SPACE = declare(Option.text("space", "LABEL", "The BIDS space to take."));

    /** Chooses subjects by their labels, in which a star stands for any text. */
    public static final Option<List<String>> SUBJECTS =
            declare(Option.list("subjects", "LABEL", "The subjects to take, such as 01,02 or '1*'."));

    /** Chooses files by any other BIDS entities, or by "suffix" or "extension". */
    public static final Option<List<String>> ENTITIES = declare(Option.list(
            "entities", "KEY-LABEL", "Other BIDS entities that the files must have, such as desc-preproc."));

    /** Chooses arrays: names separated by commas, in which a star stands for any text. */
    public static final Option<String> VARIABLE =
            declare(Option.text("variable", "NAMES", "The arrays to take from npz, MAT or HDF5."));

    /** Names the channels of every view from a text file, with one name a line or all on one line. */
    public static final Option<File> CHANNEL_NAMES =
            declare(Option.file("channel-names", "Name the channels, one name a line."));

    /** Keeps the channels that have one of these names or types, in the file's order. A star stands for any text. */
    public static final Option<List<String>> PICK = declare(
            Option.list("pick", "NAME", "Keep the channels with these names or types, such as eeg or 'O*,Cz'."));

    /** Leaves out the channels that {@link #PICK} would match or, if they have no names, those at these indices. */
    public static final Option<List<String>> DROP = declare(Option.list(
            "drop", "NAME", "Leave out the channels with these names or types; unnamed ones by index from 0."));

    /** Says whether the projectors that FIF files and MNE's objects store are applied, as they are by default. */
    public static final Option<Projectors> PROJECTORS = declare(Option.choice(
            "projectors", Projectors.class, "Apply the projectors that a FIF file stores, or not. Default: apply."));

    /** Takes the subjects and their runs from a table. */
    public static final Option<File> RUNS = declare(Option.file("runs", "A table with the columns subject and file."));

    /** The seconds from one sample to the next. It replaces what a file states. */
    public static final Option<Double> TR =
            declare(Option.positive("tr", "SECONDS", "The time between volumes, for files that do not state it."));

    /** The samples in a second. It replaces what a file states. */
    public static final Option<Double> SAMPLING_RATE =
            declare(Option.positive("sampling-rate", "HZ", "The sampling rate, for files that do not state it."));

    /** Counts each recording's time from the first event of this name or trigger value, or from "first-sample". */
    public static final Option<String> ALIGN = declare(Option.text(
            "align", "EVENT", "Cut each recording from an annotation, a marker, a trigger value, or first-sample."));

    /** Keeps the times from the first number of seconds up to, but without, the second. */
    public static final Option<List<Double>> WINDOW = declare(Option.of(
            "window",
            Option.Kind.WORD,
            "FROM,TO",
            "two rising numbers of seconds, such as -0.2,0.8",
            ReadOptions::window,
            "Keep these seconds of each recording or epoch, the end left out."));

    /** Brings every recording to this rate in Hz, with a filter against aliasing that shifts no phase. */
    public static final Option<Double> RESAMPLE =
            declare(Option.positive("resample", "HZ", "Bring every recording to this rate."));

    /** Says how epochs are paired. Without it, every view must have the same sequence of events. */
    public static final Option<EpochPairing> EPOCHS = declare(Option.choice(
            "epochs",
            EpochPairing.class,
            "Pair epochs by their event, average each condition, or take them as they lie."));

    /** Chooses conditions of epochs or evoked responses: names or numbers separated by commas, or "all". */
    public static final Option<String> CONDITION = declare(Option.text(
            "condition", "A,B|all", "The conditions to take from epochs or evoked responses, each as a run."));

    /** Reads the spans that are annotated as bad, which by default are missing. */
    public static final Option<Boolean> KEEP_BAD_SPANS =
            declare(Option.flag("keep-bad-spans", "Fit the spans that are annotated as bad, too."));

    private static final List<List<Option<?>>> TIME = List.of(
            List.of(TR, SAMPLING_RATE),
            List.of(ALIGN, WINDOW),
            List.of(RESAMPLE),
            List.of(EPOCHS),
            List.of(CONDITION),
            List.of(KEEP_BAD_SPANS));

    /** The commands set this from the fit's "allow-missing". */
    private static final Option<Boolean> MISSING_RUNS = Option.flag("missing-runs", "");

    /** The commands set this from the fit's "delays". */
    private static final Option<Boolean> AS_THEY_LIE = Option.flag("as-they-lie", "");

    /** See {@link #eachOnItsOwn}. */
    private static final Option<Boolean> APART = Option.flag("apart", "");

    /** The options that choose a fit's stimulus and its samples, and say nothing of other recordings. */
    private static final List<Option<?>> STIMULUS = List.of(ALIGN, WINDOW, RESAMPLE, EPOCHS, CONDITION);

    /** The events that a fit's recordings shared, by which the same or new ones are set. */
    private static final Option<String> MARKS = Option.text("shared-events", "", "");

    /** The numbers of a fit's trials, by which a newcomer's are paired. */
    private static final Option<String> TRIALS = Option.text("trial-numbers", "", "");

    /** The commands set this from their own. */
    private static final Option<Integer> THREADS =
            Option.count("threads", 1, Integer.MAX_VALUE, "").byDefault(1);

    /** What was set. */
    private final OptionValues values;

    private final ModelSpaces modelSpaces;

    private ReadOptions(OptionValues values, ModelSpaces modelSpaces) {
        this.modelSpaces = modelSpaces;
        this.values = values;
    }

    /** Returns options that read every good brain channel, and refuse a file that is ambiguous. */
    public static ReadOptions defaults() {
        return new ReadOptions(OptionValues.NONE, ModelSpaces.NONE);
    }

    /** Returns every option, in the order of the help text. */
    public static List<Option<?>> declaredOptions() {
        return List.copyOf(DECLARED);
    }

    /** Sets one of the {@link #declaredOptions} by its name, from the text that it takes on the command line. */
    public ReadOptions option(String name, String value) {
        return new ReadOptions(values.withText(OptionValues.named(DECLARED, name), value), modelSpaces);
    }

    /** Sets an option. */
    public <T> ReadOptions with(Option<T> option, T value) {
        return new ReadOptions(values.with(option, value), modelSpaces);
    }

    /** Returns an option's value or default, and nothing if it has neither or is "auto". */
    public <T> Optional<T> find(Option<T> option) {
        return values.find(option);
    }

    /** Returns whether an option is "auto". */
    public boolean isAuto(Option<?> option) {
        return values.isAuto(option);
    }

    /** Reads NaN for a numbered run that a subject lacks and others have, where by default that is refused. */
    public ReadOptions withMissingRuns(boolean allow) {
        return with(MISSING_RUNS, allow);
    }

    /** Returns whether a subject may lack runs. */
    public boolean missingRuns() {
        return find(MISSING_RUNS).orElseThrow();
    }

    /**
     * Returns options that read for a fit with these settings. Runs may be missing if it allows missing samples, and
     * with "delays" at "none", shared events correct no lag or clock.
     */
    public ReadOptions forFit(Map<String, String> settings) {
        return withMissingRuns(missingRuns() || Boolean.parseBoolean(settings.get("allow-missing")))
                .with(AS_THEY_LIE, "none".equals(settings.get("delays")));
    }

    /**
     * Returns options that leave each subject its own runs, epochs, length and rate, as {@link SharedModel#transformEach}
     * takes them. {@link #asInFitOf} then cuts, resamples and averages nothing, and all averages of a file are read.
     */
    public ReadOptions eachOnItsOwn() {
        return with(APART, true);
    }

    boolean apart() {
        return find(APART).orElseThrow();
    }

    /** Returns the averages to take from a file of them, if not just the first. */
    Optional<String> averages() {
        return condition().or(() -> apart() ? Optional.of("all") : Optional.empty());
    }

    ReadOptions withMarks(String marks) {
        return with(MARKS, marks);
    }

    ReadOptions withTrials(String trials) {
        return with(TRIALS, trials);
    }

    /** Lets this many threads parse text files. By default only the caller's does. */
    public ReadOptions withThreads(int threads) {
        return with(THREADS, threads);
    }

    int threads() {
        return find(THREADS).orElseThrow();
    }

    ModelSpaces modelSpaces() {
        return modelSpaces;
    }

    Optional<Path> atlas() {
        return find(ATLAS).map(File::toPath);
    }

    BidsSelection selection() {
        return BidsSelection.of(
                find(SUBJECTS).orElse(List.of()),
                find(SESSION).orElse(List.of()),
                find(TASK).orElse(List.of()),
                find(SPACE).orElse(""),
                find(ENTITIES).orElse(List.of()));
    }

    /** Returns the layout, if one was given. */
    public Optional<Layout> layout() {
        return find(LAYOUT);
    }

    /** Returns the mask, if one was given. */
    public Optional<Path> mask() {
        return find(MASK).filter(file -> !file.equals(NO_MASK)).map(File::toPath);
    }

    /** Returns the choice of arrays, if one was given. */
    public Optional<String> variable() {
        return find(VARIABLE);
    }

    /** Returns the file of channel names, if one was given. */
    public Optional<Path> channelNames() {
        return find(CHANNEL_NAMES).map(File::toPath);
    }

    /** Returns the table of subjects and files, if one was given. */
    public Optional<Path> runTable() {
        return find(RUNS).map(File::toPath);
    }

    /** Returns the condition, if one was given. */
    public Optional<String> condition() {
        return find(CONDITION);
    }

    /** Returns the picked names and types; none stands for all good brain channels. */
    public List<String> picks() {
        return find(PICK).orElse(List.of());
    }

    @Override
    public String toString() {
        return "ReadOptions" + values.changes(DECLARED);
    }

    /**
     * Returns these options, and where they are silent about time, those by which a model's own files were read. Its
     * masks, atlases and choice of {@link #PROJECTORS} apply too, unless others are given.
     * {@link #ALIGN} and {@link #WINDOW} count as one option, and so do the two that give a rate. Runs may be missing if the fit allowed missing samples.
     */
    public ReadOptions asInFitOf(SharedModel model) {
        Map<String, String> saved = FileOrigin.of(model, 0).reading();
        Map<String, String> given = timeOptions();
        ReadOptions options = new ReadOptions(values, ModelSpaces.of(model)).forFit(model.settings());
        for (Option<String> learned : List.of(MARKS, TRIALS)) {
            String text = saved.get(learned.name());
            if (text != null) {
                options = options.with(learned, text);
            }
        }
        if (find(PROJECTORS).isEmpty()) {
            // A model that says nothing of them was fitted to the samples as they were stored.
            options = options.option(PROJECTORS.name(), saved.getOrDefault(PROJECTORS.name(), "ignore"));
        }
        for (List<Option<?>> group : TIME) {
            for (Option<?> option : group) {
                String text = saved.get(option.name());
                if (text != null
                        && !(apart() && STIMULUS.contains(option))
                        && group.stream().noneMatch(other -> given.containsKey(other.name()))) {
                    options = options.option(option.name(), text);
                }
            }
        }
        return options;
    }

    /** Returns the options about time that are set, as text by name. */
    public Map<String, String> timeOptions() {
        Map<String, String> set = new LinkedHashMap<>();
        TIME.stream()
                .flatMap(List::stream)
                .forEach(option -> find(option)
                        .filter(value -> !value.equals(false))
                        .ifPresent(value -> set.put(option.name(), Option.format(value))));
        return set;
    }

    Projectors projectors() {
        return find(PROJECTORS).orElse(Projectors.APPLY);
    }

    /** Returns what a model keeps of these options, for {@link #asInFitOf}. */
    Map<String, String> remembered() {
        Map<String, String> kept = timeOptions();
        kept.put(PROJECTORS.name(), Option.format(projectors()));
        find(MARKS).ifPresent(marks -> kept.put(MARKS.name(), marks));
        find(TRIALS).ifPresent(trials -> kept.put(TRIALS.name(), trials));
        return kept;
    }

    TimeOptions time() {
        if (find(TR).isPresent() && find(SAMPLING_RATE).isPresent()) {
            throw new InvalidInputException("Option 'tr' and option 'sampling-rate' say the same thing. Give one.");
        }
        return new TimeOptions(
                find(TR).map(seconds -> 1 / seconds)
                        .or(() -> find(SAMPLING_RATE))
                        .orElse(null),
                find(ALIGN).orElse(null),
                find(WINDOW)
                        .map(ends -> new TimeOptions.Window(ends.get(0), ends.get(1)))
                        .orElse(null),
                find(RESAMPLE).orElse(null),
                find(EPOCHS).orElse(null),
                find(CONDITION).orElse(null),
                find(KEEP_BAD_SPANS).orElseThrow(),
                missingRuns(),
                !find(AS_THEY_LIE).orElseThrow() && !apart(),
                find(MARKS).orElse(null),
                find(TRIALS).orElse(null));
    }

    private static @Nullable List<Double> window(String text) {
        List<Double> ends =
                Arrays.stream(text.split(",", -1)).map(Double::valueOf).toList();
        return ends.size() == 2 && ends.stream().allMatch(Double::isFinite) && ends.get(0) < ends.get(1) ? ends : null;
    }

    private static <T> Option<T> declare(Option<T> option) {
        DECLARED.add(option);
        return option;
    }
}
