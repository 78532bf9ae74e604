package org.shica.formats;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** How to read a study's files. Immutable; each {@code with} method returns a copy. */
public final class ReadOptions implements Serializable {
    private static final long serialVersionUID = 1L;

    private enum Key {
        LAYOUT,
        MASK,
        VARIABLE,
        CHANNEL_NAMES,
        RUN_TABLE,
        CONDITION,
        MISSING_RUNS
    }

    /** As text, since paths are not serializable. */
    private final Map<Key, String> settings;

    private final List<String> picks;

    private ReadOptions(Map<Key, String> settings, List<String> picks) {
        this.settings = settings;
        this.picks = List.copyOf(picks);
    }

    /** Returns options that read every good brain channel, and refuse a file that is ambiguous. */
    public static ReadOptions defaults() {
        return new ReadOptions(new EnumMap<>(Key.class), List.of());
    }

    /** Says which way arrays and text lie. Formats that define their own axes ignore it. */
    public ReadOptions withLayout(Layout layout) {
        return with(Key.LAYOUT, layout.label());
    }

    /** Keeps the voxels of NIfTI files at which this image is neither zero nor NaN. */
    public ReadOptions withMask(Path mask) {
        return with(Key.MASK, mask.toString());
    }

    /** Chooses arrays in npz, MAT and HDF5 files: names separated by commas, in which a star stands for any text. */
    public ReadOptions withVariable(String variable) {
        return with(Key.VARIABLE, variable);
    }

    /** Names the channels of every view from a text file, with one name a line or all on one line. */
    public ReadOptions withChannelNames(Path file) {
        return with(Key.CHANNEL_NAMES, file.toString());
    }

    /** Keeps the channels that have one of these names or types, in the file's order. A star stands for any text. */
    public ReadOptions withPicks(List<String> namesOrTypes) {
        return new ReadOptions(settings, namesOrTypes);
    }

    /** Takes the subjects and their runs from a table with the columns subject and file. */
    public ReadOptions withRunTable(Path table) {
        return with(Key.RUN_TABLE, table.toString());
    }

    /** Chooses a condition in evoked FIF files, by its name or its number from 0. */
    public ReadOptions withCondition(String condition) {
        return with(Key.CONDITION, condition);
    }

    /** Reads NaN for a numbered run that a subject lacks and others have, where by default that is refused. */
    public ReadOptions withMissingRuns(boolean allow) {
        return with(Key.MISSING_RUNS, Boolean.toString(allow));
    }

    /** Returns whether a subject may lack runs. */
    public boolean missingRuns() {
        return get(Key.MISSING_RUNS).map(Boolean::parseBoolean).orElse(false);
    }

    /** Returns the layout, if one was given. */
    public Optional<Layout> layout() {
        return get(Key.LAYOUT).map(Layout::parse);
    }

    /** Returns the mask, if one was given. */
    public Optional<Path> mask() {
        return get(Key.MASK).map(Path::of);
    }

    /** Returns the choice of arrays, if one was given. */
    public Optional<String> variable() {
        return get(Key.VARIABLE);
    }

    /** Returns the file of channel names, if one was given. */
    public Optional<Path> channelNames() {
        return get(Key.CHANNEL_NAMES).map(Path::of);
    }

    /** Returns the picked names and types; none stands for all good brain channels. */
    public List<String> picks() {
        return picks;
    }

    /** Returns the table of subjects and files, if one was given. */
    public Optional<Path> runTable() {
        return get(Key.RUN_TABLE).map(Path::of);
    }

    /** Returns the condition, if one was given. */
    public Optional<String> condition() {
        return get(Key.CONDITION);
    }

    @Override
    public String toString() {
        return "ReadOptions" + settings + (picks.isEmpty() ? "" : " picking " + picks);
    }

    private Optional<String> get(Key key) {
        return Optional.ofNullable(settings.get(key));
    }

    private ReadOptions with(Key key, String value) {
        Map<Key, String> changed = new EnumMap<>(settings);
        changed.put(key, value);
        return new ReadOptions(changed, picks);
    }
}
