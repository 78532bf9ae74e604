package org.shica.formats.internal.eeg;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.formats.internal.eeg.FifBlock.Tag;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.space.Projector;

/** Reads and writes the projectors in a FIF file's measurement information. */
final class FifProjectors {
    private static final int PROJECTORS_BLOCK = 313;
    private static final int ITEM_BLOCK = 314;

    /** Far more than any system has sensors. */
    private static final int MAX_VECTORS = 2000;

    private FifProjectors() {}

    /** Returns them with a weight for each of the channels, which is 0 for those that a projector does not name. */
    static List<Projector> read(Path path, FifChannels channels) {
        List<FifBlock> items = channels.info().find(PROJECTORS_BLOCK).stream()
                .limit(1)
                .flatMap(block -> block.find(ITEM_BLOCK).stream())
                .toList();
        Map<String, Integer> places = channels.places();
        List<Projector> projectors = new ArrayList<>();
        long total = 0;
        for (FifBlock item : items) {
            int count = item.integer(FifBlock.PROJECTOR_COUNT).orElse(-1);
            total += Limits.atMost(path, count, MAX_VECTORS, "vectors in a projector");
            Limits.atMost(path, total, MAX_VECTORS, "or more vectors of projectors");
            projectors.add(new Projector(
                    item.first(FifBlock.COMMENT).map(Tag::text).orElse(item.text(FifBlock.NAME)),
                    item.integer(FifBlock.PROJECTOR_KIND).orElse(0),
                    item.integer(FifBlock.PROJECTOR_ACTIVE).orElse(0) != 0,
                    vectors(path, item, new double[count][channels.count()], places)));
        }
        return projectors;
    }

    /** Writes each projector over those of the named channels that it touches, if there are any. */
    static void write(FifWriter out, List<Projector> projectors, List<String> names) {
        out.block(PROJECTORS_BLOCK, () -> projectors.forEach(projector -> write(out, projector, names)));
    }

    private static void write(FifWriter out, Projector projector, List<String> names) {
        int[] touched = IntStream.range(0, names.size())
                .filter(c -> Arrays.stream(projector.vectors()).anyMatch(vector -> vector[c] != 0))
                .toArray();
        if (touched.length == 0) {
            return;
        }
        out.block(ITEM_BLOCK, () -> {
            out.text(FifBlock.NAME, projector.name());
            out.integer(FifBlock.PROJECTOR_KIND, projector.kind());
            out.integer(FifBlock.PROJECTOR_ACTIVE, projector.active() ? 1 : 0);
            out.integer(FifBlock.PROJECTOR_COUNT, projector.vectors().length);
            out.integer(FifBlock.CHANNEL_COUNT, touched.length);
            out.names(
                    FifBlock.PROJECTOR_CHANNELS,
                    IntStream.of(touched).mapToObj(names::get).toList());
            out.matrix(FifBlock.PROJECTOR_VECTORS, projector.select(touched).vectors());
        });
    }

    /** Some writers store the matrix with a row for each channel. */
    private static double[][] vectors(Path path, FifBlock item, double[][] into, Map<String, Integer> places) {
        List<String> names = item.names(FifBlock.PROJECTOR_CHANNELS);
        Tag tag = item.first(FifBlock.PROJECTOR_VECTORS)
                .orElseThrow(() -> Failures.damaged(path, "a projector has no vectors"));
        if (!tag.holdsMatrix(into.length, names.size())) {
            throw Failures.damaged(path, "the vectors of a projector do not fit its channels");
        }
        boolean byVector = tag.bytes().getInt(tag.size() - FifBlock.MATRIX_SHAPE) == names.size();
        for (int n = 0; n < names.size(); n++) {
            Integer channel = places.get(names.get(n));
            for (int k = 0; channel != null && k < into.length; k++) {
                into[k][channel] = tag.real(byVector ? k * names.size() + n : n * into.length + k);
                if (!Double.isFinite(into[k][channel])) {
                    throw Failures.damaged(path, "a projector holds NaN or infinity");
                }
            }
        }
        return into;
    }
}
