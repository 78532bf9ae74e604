package org.shica.formats.internal.numpy;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.ByteRange;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.FileBytes;
import org.shica.formats.internal.io.Limits;

/** Lists a zip archive. The JDK's ZipFile does not tell where a member starts, which reading it in place needs. */
public final class ZipDirectory {
    private static final int END = 0x06054b50;
    private static final int END_BYTES = 22;
    private static final int ZIP64_LOCATOR = 0x07064b50;
    private static final int LOCATOR_BYTES = 20;
    private static final int ENTRY = 0x02014b50;
    private static final int ENTRY_BYTES = 46;
    private static final int LOCAL_BYTES = 30;
    private static final int DEFLATED = 8;
    private static final long SEE_ZIP64 = 0xffffffffL;

    private final FileBytes file;
    private final ByteReader reader;

    private ZipDirectory(FileBytes file, ByteReader reader) {
        this.file = file;
        this.reader = reader;
    }

    /** Returns the members in the archive's order. */
    public static List<ZipMember> read(Path path) {
        FileBytes file = new FileBytes(path);
        try (ByteReader reader = file.open()) {
            ZipDirectory archive = new ZipDirectory(file, reader);
            List<ZipMember> members = new ArrayList<>();
            for (ByteBuffer entries = archive.entries(); entries.hasRemaining(); ) {
                members.add(archive.next(entries));
                Limits.atMost(path, members.size(), 10 * Limits.ARRAYS, "members");
            }
            return members;
        } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
            throw Failures.damaged(path, "its list of members is cut short");
        }
    }

    private ByteBuffer entries() {
        int length = (int) Math.min(file.size(), LOCATOR_BYTES + END_BYTES + 0xffff);
        ByteBuffer tail = reader.read(file.size() - length, length, LITTLE_ENDIAN);
        int end = length - END_BYTES;
        while (end >= 0 && tail.getInt(end) != END) {
            end--;
        }
        if (end < 0) {
            throw Failures.truncated(file.name(), "an npz file ends with a list of its members, and this has none");
        }
        long size = unsigned(tail, end + 12);
        long start = unsigned(tail, end + 16);
        if (end >= LOCATOR_BYTES && tail.getInt(end - LOCATOR_BYTES) == ZIP64_LOCATOR) {
            ByteBuffer end64 = reader.read(tail.getLong(end - 12), 56, LITTLE_ENDIAN);
            size = end64.getLong(40);
            start = end64.getLong(48);
        }
        file.require(start, size);
        return reader.read(start, Limits.atMost(file.name(), size, Limits.HEADER_BYTES, "header bytes"), LITTLE_ENDIAN);
    }

    private ZipMember next(ByteBuffer entries) {
        ByteBuffer entry = entries.slice().order(LITTLE_ENDIAN);
        int nameEnd = ENTRY_BYTES + entry.getChar(28);
        int length = nameEnd + entry.getChar(30) + entry.getChar(32);
        if (entry.getInt(0) != ENTRY || length > entry.limit()) {
            throw Failures.damaged(file.name(), "its list of members is unreadable");
        }
        entries.position(entries.position() + length);
        String name =
                UTF_8.decode(entry.slice(ENTRY_BYTES, nameEnd - ENTRY_BYTES)).toString();
        int method = entry.getChar(10);
        if ((method != 0 && method != DEFLATED) || (entry.getChar(8) & 1) != 0) {
            throw new InvalidInputException(file.name() + " is encrypted, or compressed in a way that NumPy does not"
                    + " use. Save it with numpy.savez.");
        }
        ByteBuffer zip64 = zip64Field(entry.slice(nameEnd, entry.getChar(30)).order(LITTLE_ENDIAN));
        long size = widened(unsigned(entry, 24), zip64);
        long storedSize = widened(unsigned(entry, 20), zip64);
        long localStart = widened(unsigned(entry, 42), zip64);
        ByteBuffer local = reader.read(localStart, LOCAL_BYTES, LITTLE_ENDIAN);
        long start = localStart + LOCAL_BYTES + local.getChar(26) + local.getChar(28);
        ByteRange stored = new ByteRange(file.name() + " (" + name + ")", file, start, storedSize);
        if (size < 0 || size > storedSize * (method == DEFLATED ? Limits.INFLATION : 1)) {
            throw Failures.damaged(stored.name(), "it claims " + size + " bytes, more than the archive can hold");
        }
        return new ZipMember(name, stored, method == DEFLATED, size, entry.getInt(16));
    }

    private static ByteBuffer zip64Field(ByteBuffer extra) {
        for (int at = 0; at + 4 <= extra.limit(); at += 4 + extra.getChar(at + 2)) {
            if (extra.getChar(at) == 1) {
                return extra.position(at + 4);
            }
        }
        return ByteBuffer.allocate(0);
    }

    private static long widened(long value, ByteBuffer zip64) {
        return value == SEE_ZIP64 ? zip64.getLong() : value;
    }

    private static long unsigned(ByteBuffer bytes, int at) {
        return Integer.toUnsignedLong(bytes.getInt(at));
    }
}
