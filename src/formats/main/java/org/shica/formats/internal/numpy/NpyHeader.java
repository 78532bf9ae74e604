package org.shica.formats.internal.numpy;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.StoredArray;

/**
 * The header of an npy file.
 *
 * @param descriptor NumPy's code for the type, such as {@code <f8}; "structured" for records
 * @param start the byte at which the values start
 */
public record NpyHeader(ByteStore store, String descriptor, boolean fortranOrder, long[] shape, long start) {
    private static final String MAGIC = "\u0093NUMPY";
    private static final int ALIGNMENT = 64;
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern DESCRIPTOR = Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([^'\"]*)['\"]|\\[)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\dL, ]{0,999})\\)");
    private static final Map<String, NumberType> TYPES = Map.ofEntries(
            Map.entry("b1", NumberType.UINT8),
            Map.entry("i1", NumberType.INT8),
            Map.entry("u1", NumberType.UINT8),
            Map.entry("i2", NumberType.INT16),
            Map.entry("u2", NumberType.UINT16),
            Map.entry("i4", NumberType.INT32),
            Map.entry("u4", NumberType.UINT32),
            Map.entry("i8", NumberType.INT64),
            Map.entry("u8", NumberType.UINT64),
            Map.entry("f2", NumberType.FLOAT16),
            Map.entry("f4", NumberType.FLOAT32),
            Map.entry("f8", NumberType.FLOAT64));

    /** Reads a header of version 1, 2 or 3. */
    public static NpyHeader read(ByteStore store) {
        try (ByteReader reader = store.open()) {
            ByteBuffer lead = reader.read(0, 12, LITTLE_ENDIAN);
            int version = lead.get(MAGIC.length());
            if (!reader.text(0, MAGIC.length()).equals(MAGIC) || version < 1 || version > 3) {
                throw new InvalidInputException(
                        store.name() + " is not an npy file: it does not start like one. Save it with numpy.save.");
            }
            int at = version == 1 ? 10 : 12;
            int length = Limits.atMost(
                    store.name(), version == 1 ? lead.getChar(8) : lead.getInt(8), MAX_BYTES, "header bytes");
            String text = reader.text(at, length);
            String descriptor = field(store, DESCRIPTOR, text).group(1);
            long[] shape = Arrays.stream(field(store, SHAPE, text).group(1).split("[L, ]+"))
                    .filter(axis -> !axis.isEmpty())
                    .mapToLong(Long::parseLong)
                    .toArray();
            boolean fortran = field(store, ORDER, text).group(1).equals("True");
            return new NpyHeader(store, descriptor == null ? "structured" : descriptor, fortran, shape, at + length);
        } catch (NumberFormatException e) {
            throw Failures.damaged(store.name(), "its header gives an impossible size");
        }
    }

    /** Returns the header for an array in C order. */
    public static byte[] encode(String descriptor, long... shape) {
        StringBuilder text = new StringBuilder("{'descr': '" + descriptor + "', 'fortran_order': False, 'shape': (");
        for (int axis = 0; axis < shape.length; axis++) {
            text.append(axis == 0 ? "" : ", ").append(shape[axis]);
        }
        text.append(shape.length == 1 ? ",), }" : "), }");
        text.append(" ".repeat(Math.floorMod(-text.length() - 11, ALIGNMENT))).append('\n');
        return ByteBuffer.allocate(10 + text.length())
                .order(LITTLE_ENDIAN)
                .put(MAGIC.getBytes(ISO_8859_1))
                .put(new byte[] {1, 0})
                .putShort((short) text.length())
                .put(text.toString().getBytes(ISO_8859_1))
                .array();
    }

    /** Returns whether the values are real numbers. */
    public boolean numeric() {
        return TYPES.containsKey(typeCode());
    }

    /** Returns the array, which must be numeric. */
    public StoredArray array(String name) {
        NumberType type = TYPES.get(typeCode());
        if (type == null) {
            String kind = typeCode().startsWith("O")
                    ? "pickled Python objects"
                    : "values of type " + Failures.quote(descriptor);
            throw new InvalidInputException(
                    store.name() + " holds " + kind + ", not real numbers. Save a float or integer array; for subjects"
                            + " with different numbers of channels, one array each with"
                            + " numpy.savez.");
        }
        Numbers numbers = new Numbers(store, type, descriptor.startsWith(">") ? BIG_ENDIAN : LITTLE_ENDIAN);
        return new StoredArray(name, numbers, start, shape, fortranOrder);
    }

    private String typeCode() {
        return descriptor.isEmpty() || "<>|=".indexOf(descriptor.charAt(0)) < 0 ? descriptor : descriptor.substring(1);
    }

    private static Matcher field(ByteStore store, Pattern pattern, String text) {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.find()) {
            throw Failures.damaged(store.name(), "its header does not give a type, an order and a shape");
        }
        return matcher;
    }
}
