package org.shica.formats.internal.eeg;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.formats.internal.eeg.FifBlock.Tag;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.space.Projector;

/**
 * Makes an evoked FIF file of maps, with component a at a seconds. Of the recording's measurement information it copies
 * only what a forward model and an inverse need, so no name, date, comment or serial number goes along.
 */
public final class FifMaps {
    private static final int MEASUREMENT_BLOCK = 100;
    private static final int PROCESSED_BLOCK = 103;
    private static final int DIGITISATION_BLOCK = 107;
    private static final int HEAD_POSITION_BLOCK = 109;
    private static final int HISTORY_BLOCK = 900;
    private static final int AVERAGED = 207;
    private static final int LAST_SAMPLE = 209;
    private static final int TRANSFORM = 222;
    private static final int AVERAGE = 100;

    /** Within the history: a step, and its account of Maxwell filtering, from which MNE takes the data's rank. */
    private static final Set<Integer> INNER_BLOCKS = Set.of(901, 502);

    private static final Set<Integer> COPIED = Stream.of(
                    List.of(TRANSFORM),
                    List.of(213, 234, 3506), // digitised points, and their frame
                    List.of(236, 3567), // the mark of a custom EEG reference, old and new
                    List.of(3612), // the type of a KIT system
                    List.of(250, 251, 252, 253, 254, 255, 256, 257, 258, 350, 351), // a channel with a long name
                    List.of(263, 264, 265, 266, 267, 268, 269, 278)) // Maxwell filtering's frame, origin and basis
            .flatMap(List::stream)
            .collect(Collectors.toUnmodifiableSet());

    private final FifWriter out = new FifWriter();
    private final FifBlock root;
    private final FifChannels source;
    private final Map<String, Integer> places;
    private final List<FifCompensation> compensation;

    /** The source's channels that are written: those of the maps, and then the compensation's references. */
    private final List<Integer> written;

    private FifMaps(Path path, FifBlock root, FifChannels source, List<Integer> mapped) {
        this.root = root;
        this.source = source;
        places = source.places();
        compensation =
                mapped.stream().anyMatch(source::isCompensated) ? FifCompensation.read(path, source.info()) : List.of();
        Stream<Integer> references = compensation.stream()
                .flatMap(grade -> grade.references().stream())
                .map(name -> places.getOrDefault(name, -1))
                .filter(c -> c >= 0)
                .sorted();
        written = Stream.concat(mapped.stream(), references).distinct().toList();
    }

    /**
     * Returns the file's bytes, or nothing if the names do not each belong to one of the recording's channels.
     *
     * @param projectors over the named channels
     * @param maps named channels × components
     */
    public static Optional<byte[]> of(Path recording, List<String> names, List<Projector> projectors, double[][] maps) {
        try {
            FifBlock root = FifBlock.read(
                    CompressedBytes.ofFile(recording),
                    kind -> COPIED.contains(kind) || FifCompensation.TAGS.contains(kind));
            FifChannels common = FifChannels.of(root);
            FifChannels source = root.find(FifFile.EVOKED).stream()
                    .findFirst()
                    .map(common::in)
                    .orElse(common);
            Map<String, Integer> places = source.places();
            List<Integer> mapped = names.stream()
                    .map(name -> places.getOrDefault(name, -1))
                    .filter(c -> c >= 0)
                    .distinct()
                    .toList();
            return mapped.size() == names.size()
                    ? Optional.of(new FifMaps(recording, root, source, mapped).file(projectors, maps))
                    : Optional.empty();
        } catch (IndexOutOfBoundsException e) {
            throw Failures.damaged(recording, "a tag is shorter than its kind requires");
        }
    }

    private byte[] file(List<Projector> projectors, double[][] maps) {
        out.block(MEASUREMENT_BLOCK, () -> {
            out.block(FifChannels.INFO_BLOCK, () -> {
                geometry();
                channels(projectors, maps);
            });
            root.find(HISTORY_BLOCK).forEach(this::copy);
            out.block(PROCESSED_BLOCK, () -> out.block(FifFile.EVOKED, () -> evoked(maps)));
        });
        return out.finish();
    }

    /** Older files have their transform only in the head's position. MNE lets the later of two transforms hold. */
    private void geometry() {
        List<FifBlock> positions = source.info().find(HEAD_POSITION_BLOCK);
        if (positions.size() == 1) {
            positions.get(0).all(TRANSFORM).forEach(out::copy);
        }
        copyTags(source.info());
        source.info().find(DIGITISATION_BLOCK).forEach(this::copy);
    }

    private void channels(List<Projector> projectors, double[][] maps) {
        out.integer(FifBlock.CHANNEL_COUNT, written.size());
        out.real(FifBlock.SAMPLING_RATE, 1);
        for (int c = 0; c < written.size(); c++) {
            Tag record = source.records().get(written.get(c));
            out.tag(record.kind(), record.type(), FifChannels.numbered(record, c + 1));
        }
        List<FifBlock> longNames = source.info().find(FifChannels.LONG_NAMES_BLOCK);
        if (longNames.size() == source.count()) {
            written.forEach(c -> copy(longNames.get(c)));
        }

        List<Channel> mapped =
                written.stream().limit(maps.length).map(source.describe()::get).toList();
        FifProjectors.write(out, projectors, mapped.stream().map(Channel::name).toList());
        // A channel that the fit could not use is zero in every map, which an inverse must not take for a measurement.
        List<String> bad = IntStream.range(0, maps.length)
                .filter(c -> mapped.get(c).bad() || Arrays.stream(maps[c]).allMatch(weight -> weight == 0))
                .mapToObj(c -> mapped.get(c).name())
                .toList();
        if (!bad.isEmpty()) {
            out.block(FifChannels.BAD_CHANNELS_BLOCK, () -> out.names(FifBlock.NAME_LIST, bad));
        }
        if (!compensation.isEmpty()) {
            out.block(
                    FifCompensation.ALL_GRADES_BLOCK,
                    () -> compensation.forEach(
                            grade -> grade.write(out, name -> written.contains(places.getOrDefault(name, -1)))));
        }
    }

    private void evoked(double[][] maps) {
        int components = maps[0].length;
        double[] scales = source.calibration(false).scales();
        double[][] stored = new double[written.size()][components];
        for (int c = 0; c < maps.length; c++) {
            for (int a = 0; a < components; a++) {
                stored[c][a] = maps[c][a] == 0 ? 0 : maps[c][a] / scales[written.get(c)];
            }
        }
        out.text(FifBlock.COMMENT, "maps");
        out.integer(FifBlock.FIRST_SAMPLE, 0);
        out.integer(LAST_SAMPLE, components - 1);
        out.block(FifFile.ASPECT, () -> {
            out.integer(FifBlock.ASPECT_KIND, AVERAGE);
            out.integer(AVERAGED, 1);
            out.matrix(FifBlock.EPOCH, stored);
        });
    }

    private void copy(FifBlock block) {
        out.block(block.kind(), () -> {
            copyTags(block);
            block.children().stream()
                    .filter(child -> INNER_BLOCKS.contains(child.kind()))
                    .forEach(this::copy);
        });
    }

    private void copyTags(FifBlock block) {
        block.tags().stream().filter(tag -> COPIED.contains(tag.kind())).forEach(out::copy);
    }
}
