package org.shica.formats;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.shica.formats.space.Space;

/** Builds small files from their formats' specifications. */
final class Samples {
    private Samples() {}

    static byte[] npy(String descriptor, boolean fortran, String shape, byte[] values) {
        String header = "{'descr': '" + descriptor + "', 'fortran_order': " + (fortran ? "True" : "False")
                + ", 'shape': " + shape + ", }\n";
        return ByteBuffer.allocate(10 + header.length() + values.length)
                .order(LITTLE_ENDIAN)
                .put("\u0093NUMPY\1\0".getBytes(ISO_8859_1))
                .putShort((short) header.length())
                .put(header.getBytes(ISO_8859_1))
                .put(values)
                .array();
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    static Space.Voxels grid(double origin, int... shape) {
        double[][] affine = {{2, 0, 0, origin}, {0, 0, -3, 10}, {0, 2.5, 0, 20}, {0, 0, 0, 1}};
        return new Space.Voxels(
                shape,
                affine,
                4,
                IntStream.range(0, shape[0] * shape[1] * shape[2]).toArray());
    }

    /** Two records of a second each. The stored numbers count up from 0, and one step is half a microvolt. */
    static Path edf(Path file, List<String> labels, int... lengths) throws IOException {
        int count = labels.size();
        StringBuilder header = new StringBuilder(
                String.format(Locale.ROOT, "%-184s%-52d%-8d%-8d%-4d", "0", 256 * (count + 1), 2, 1, count));
        column(header, count, 16, labels::get);
        column(header, count, 80, s -> "");
        for (String field : List.of("uV", "-500", "500", "-1000", "1000")) {
            column(header, count, 8, s -> field);
        }
        column(header, count, 80, s -> "");
        column(header, count, 8, s -> lengths[s]);
        column(header, count, 32, s -> "");
        int values = 2 * IntStream.of(lengths).sum();
        ByteBuffer bytes = ByteBuffer.allocate(header.length() + 2 * values).order(LITTLE_ENDIAN);
        bytes.put(header.toString().getBytes(ISO_8859_1));
        IntStream.range(0, values).forEach(value -> bytes.putShort((short) value));
        return Files.write(file, bytes.array());
    }

    private static void column(StringBuilder header, int count, int width, IntFunction<Object> field) {
        IntStream.range(0, count).forEach(s -> header.append(String.format("%-" + width + "s", field.apply(s))));
    }
}
