package org.shica.formats.npy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.numpy.NpyHeader;
import org.shica.formats.internal.numpy.NpzWriter;
import org.shica.formats.internal.numpy.ZipDirectory;
import org.shica.formats.internal.numpy.ZipMember;

/** Whole arrays in npz files. */
public final class Npz {
    private Npz() {}

    /** Reads the numeric arrays by name, in the file's order, and passes over other members. */
    public static Map<String, NpyArray> read(Path file) {
        Map<String, NpyArray> arrays = new LinkedHashMap<>();
        for (ZipMember member : ZipDirectory.read(file)) {
            if (member.isArray()) {
                NpyHeader header = NpyHeader.read(member.verifiedContent());
                if (header.numeric()) {
                    arrays.put(member.key(), NpyArray.read(header.array(member.key())));
                }
            }
        }
        return arrays;
    }

    /** Creates or replaces an uncompressed file, in the map's order. The same arrays always give the same bytes. */
    public static void write(Path file, Map<String, NpyArray> arrays) {
        try (NpzWriter npz = new NpzWriter(file)) {
            for (Map.Entry<String, NpyArray> entry : arrays.entrySet()) {
                NpyArray array = entry.getValue();
                npz.add(entry.getKey(), NpyArray.lengths(array.shape()), array.values());
            }
        } catch (IOException e) {
            throw Failures.writing(file, e);
        }
    }
}
