package org.shica.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.cli.internal.Console;
import org.shica.formats.Layout;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The recordings, and how to read them. A command declares any other positional parameter before this mixin. */
final class InputOptions {
    @Parameters(
            paramLabel = "INPUT",
            index = "+",
            arity = "0..*",
            description = "One file for each view or run, one file with every view, or a folder.")
    private List<Path> inputs = new ArrayList<>();

    @Option(
            names = "--layout",
            paramLabel = "channels-by-samples|samples-by-channels",
            description = "What a row is. Default: a channel in arrays, a sample in text.")
    private @Nullable String layout;

    @Option(names = "--mask", paramLabel = "FILE", description = "Keep the NIfTI voxels inside this mask.")
    private @Nullable Path mask;

    @Option(names = "--variable", paramLabel = "NAMES", description = "The arrays to take from npz, MAT or HDF5.")
    private @Nullable String variable;

    @Option(names = "--condition", paramLabel = "NAME", description = "The condition to take from evoked FIF.")
    private @Nullable String condition;

    @Option(names = "--channel-names", paramLabel = "FILE", description = "Name the channels, one name a line.")
    private @Nullable Path channelNames;

    @Option(
            names = "--pick",
            paramLabel = "NAME",
            split = ",",
            description = "Keep the channels with these names or types, such as eeg or 'O*,Cz'.")
    private List<String> picks = new ArrayList<>();

    @Option(names = "--runs", paramLabel = "FILE", description = "A table with the columns subject and file.")
    private @Nullable Path runs;

    /** Opens the study, and passes its notes and warnings on. The caller closes it. */
    Study open(Console console, boolean missingRuns) {
        Study study = Study.open(inputs, readOptions().withMissingRuns(missingRuns));
        study.notes().forEach(console::note);
        study.warnings().forEach(console::warn);
        return study;
    }

    private ReadOptions readOptions() {
        ReadOptions options = ReadOptions.defaults().withPicks(picks);
        options = layout == null ? options : options.withLayout(Layout.parse(layout));
        options = mask == null ? options : options.withMask(mask);
        options = variable == null ? options : options.withVariable(variable);
        options = condition == null ? options : options.withCondition(condition);
        options = channelNames == null ? options : options.withChannelNames(channelNames);
        return runs == null ? options : options.withRunTable(runs);
    }
}
