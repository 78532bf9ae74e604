package org.shica.formats.internal.matlab;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.FileBytes;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.StoredArray;

/** Reads the variables of a MAT file, by the version in its header. */
public final class MatFile {
    /** The bytes of the header, which ends with the version and two letters that show the byte order. */
    static final int HEADER = 128;

    private static final int VERSION_7_3 = 0x0200;

    private MatFile() {}

    /** Returns the variables by name. */
    public static Map<String, MatValue> variables(Path path) {
        FileBytes file = new FileBytes(path);
        ByteBuffer header;
        try (ByteReader reader = file.open()) {
            header = reader.read(0, (int) Math.min(HEADER, file.size()), LITTLE_ENDIAN);
        }
        String text = ISO_8859_1.decode(header.duplicate()).toString();
        if (text.length() < HEADER || !(text.endsWith("IM") || text.endsWith("MI"))) {
            throw new InvalidInputException(path + " is not a MAT file of version 5 to 7.3: it does not start like one."
                    + " Save it with save -v7 or -v7.3; if it is text, name it .txt.");
        }
        header.order(text.endsWith("IM") ? LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        return header.getShort(HEADER - 4) == VERSION_7_3
                ? Mat73Reader.read(path)
                : Mat5Reader.read(path, header.order());
    }

    /** Returns the numeric arrays among a file's variables, named as {@link #walk} does. */
    public static List<StoredArray> arrays(Path path, Map<String, MatValue> variables) {
        List<StoredArray> arrays = new ArrayList<>();
        walk(variables, (name, value) -> {
            if (value instanceof MatValue.Numeric numeric) {
                StoredArray array = numeric.array();
                arrays.add(new StoredArray(name, array.numbers(), array.start(), array.shape(), true));
            }
            return true;
        });
        Limits.atMost(path, arrays.size(), Limits.ARRAYS, "arrays");
        return arrays;
    }

    /**
     * Visits values under the names by which MATLAB would reach them: x, views{2}, study(3).data. Structs come one at a
     * time, and first that of the variables themselves, without a name. The visitor says whether to look inside.
     */
    public static void walk(Map<String, MatValue> variables, BiPredicate<String, MatValue> visitor) {
        walk("", new MatValue.Structs(List.of(variables)), visitor);
    }

    private static void walk(String name, MatValue value, BiPredicate<String, MatValue> visitor) {
        if (value instanceof MatValue.Structs structs) {
            for (int i = 0; i < structs.elements().size(); i++) {
                String element = structs.elements().size() == 1 ? name : name + "(" + (i + 1) + ")";
                Map<String, MatValue> fields = structs.elements().get(i);
                if (visitor.test(element, new MatValue.Structs(List.of(fields)))) {
                    fields.forEach((field, content) -> walk(field(element, field), content, visitor));
                }
            }
        } else if (visitor.test(name, value) && value instanceof MatValue.Cells cells) {
            for (int i = 0; i < cells.cells().size(); i++) {
                walk(name + "{" + (i + 1) + "}", cells.cells().get(i), visitor);
            }
        }
    }

    /** Returns the name of a struct's field. */
    public static String field(String struct, String field) {
        return struct.isEmpty() ? field : struct + "." + field;
    }
}
