package org.shica.formats.internal.eeg;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.shica.formats.internal.eeg.FifBlock.Tag;

/** Puts a small FIF file together in memory, tag after tag. */
final class FifWriter {
    private static final int DIRECTORY = 101;
    private static final int FREE_LIST = 106;
    private static final int NOTHING = 108;
    private static final int INT = 3;
    private static final int FLOAT = 4;
    private static final int TEXT = 10;
    private static final int ID = 31;
    private static final int FLOAT_MATRIX = 0x4000_0000 | FLOAT;
    private static final int VERSION = 0x0001_0004;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    FifWriter() {
        // No machine, and the time by which MNE means "no date".
        tag(FifBlock.FILE_ID, ID, ints(VERSION, 0, 0, 0, Integer.MAX_VALUE));
        integer(DIRECTORY, -1);
        integer(FREE_LIST, -1);
    }

    void block(int kind, Runnable content) {
        integer(FifBlock.BLOCK_START, kind);
        content.run();
        integer(FifBlock.BLOCK_END, kind);
    }

    void copy(Tag tag) {
        tag(tag.kind(), tag.type(), tag.data());
    }

    void integer(int kind, int value) {
        tag(kind, INT, ints(value));
    }

    void real(int kind, float value) {
        tag(kind, FLOAT, ints(Float.floatToIntBits(value)));
    }

    void text(int kind, String text) {
        tag(kind, TEXT, text.getBytes(ISO_8859_1));
    }

    void names(int kind, List<String> names) {
        text(kind, names.stream().map(name -> name.replace(":", "{COLON}")).collect(Collectors.joining(":")));
    }

    /** Takes at least one row. */
    void matrix(int kind, double[][] rows) {
        ByteBuffer data = ByteBuffer.allocate(Float.BYTES * rows.length * rows[0].length + FifBlock.MATRIX_SHAPE);
        Arrays.stream(rows).flatMapToDouble(Arrays::stream).forEachOrdered(value -> data.putFloat((float) value));
        data.put(ints(rows[0].length, rows.length, 2));
        tag(kind, FLOAT_MATRIX, data.array());
    }

    void tag(int kind, int type, byte[] data) {
        out.writeBytes(ints(kind, type, data.length, 0));
        out.writeBytes(data);
    }

    /** Ends the chain of tags, and returns the file. */
    byte[] finish() {
        out.writeBytes(ints(NOTHING, 0, 0, -1));
        return out.toByteArray();
    }

    private static byte[] ints(int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * values.length);
        bytes.asIntBuffer().put(values);
        return bytes.array();
    }
}
