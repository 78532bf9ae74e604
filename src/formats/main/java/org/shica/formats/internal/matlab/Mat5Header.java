package org.shica.formats.internal.matlab;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import org.shica.InvalidInputException;

/** Starts a MAT file with one matrix, whose values can then be streamed; the library would need them all in memory. */
public final class Mat5Header {
    private static final int INT8 = 1;
    private static final int INT32 = 5;
    private static final int UINT32 = 6;
    private static final int DOUBLE = 9;
    private static final int MATRIX = 14;
    private static final int DOUBLE_CLASS = 6;

    private Mat5Header() {}

    /** Returns everything that comes before the little-endian doubles, which follow column by column. */
    public static byte[] of(String variable, int rows, long columns) {
        int nameBytes = (variable.length() + 7) / 8 * 8;
        int description = 48 + nameBytes;
        long values = (long) Double.BYTES * rows * columns;
        if (description + values > Integer.MAX_VALUE) {
            throw new InvalidInputException("A matrix of " + rows + " by " + columns + " is above the 2 GB that a MAT"
                    + " variable can hold. Read the npy file instead, such as with MATLAB's py.numpy.load.");
        }
        ByteBuffer header =
                ByteBuffer.allocate(MatFile.HEADER + 8 + description).order(LITTLE_ENDIAN);
        header.put(
                String.format("%-116s", "MATLAB 5.0 MAT-file, written by shica").getBytes(US_ASCII));
        header.putLong(0).putShort((short) 0x0100).put("IM".getBytes(US_ASCII));
        header.putInt(MATRIX).putInt((int) (description + values));
        header.putInt(UINT32).putInt(8).putInt(DOUBLE_CLASS).putInt(0);
        header.putInt(INT32).putInt(8).putInt(rows).putInt((int) columns);
        header.putInt(INT8).putInt(variable.length()).put(variable.getBytes(US_ASCII));
        return header.position(header.capacity() - 8)
                .putInt(DOUBLE)
                .putInt((int) values)
                .array();
    }
}
