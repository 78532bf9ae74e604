package org.shica.formats.internal.eeg;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.shica.formats.internal.eeg.FifBlock.Tag;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.space.Projector;

/** Reads the projectors in a FIF file's measurement information. */
final class FifProjectors {
    private static final int PROJECTORS_BLOCK = 313;
    private static final int ITEM_BLOCK = 314;
    private static final int DOUBLE = 5;

    /** The lengths of a matrix's two axes, last axis first, and their number. */
    private static final int TRAILER = 12;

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

    /** Some writers store the matrix with a row for each channel. */
    private static double[][] vectors(Path path, FifBlock item, double[][] into, Map<String, Integer> places) {
        String[] names = item.text(FifBlock.PROJECTOR_CHANNELS).split(":", -1);
        Tag tag = item.first(FifBlock.PROJECTOR_VECTORS)
                .orElseThrow(() -> Failures.damaged(path, "a projector has no vectors"));
        ByteBuffer values = tag.bytes();
        int width = (tag.type() & 0xffff) == DOUBLE ? Double.BYTES : Float.BYTES;
        if ((long) into.length * names.length * width + TRAILER != tag.size()) {
            throw Failures.damaged(path, "the vectors of a projector do not fit its channels");
        }
        boolean byVector = values.getInt(tag.size() - TRAILER) == names.length;
        for (int n = 0; n < names.length; n++) {
            Integer channel = places.get(names[n].replace("{COLON}", ":"));
            for (int k = 0; channel != null && k < into.length; k++) {
                int at = width * (byVector ? k * names.length + n : n * into.length + k);
                into[k][channel] = width == Double.BYTES ? values.getDouble(at) : values.getFloat(at);
                if (!Double.isFinite(into[k][channel])) {
                    throw Failures.damaged(path, "a projector holds NaN or infinity");
                }
            }
        }
        return into;
    }
}
