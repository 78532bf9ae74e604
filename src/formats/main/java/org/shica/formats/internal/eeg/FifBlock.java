package org.shica.formats.internal.eeg;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;

/** A FIF file is a chain of big-endian tags, some of which open and close nested blocks. This is one block. */
record FifBlock(int kind, List<Tag> tags, List<FifBlock> children) {
    static final int FILE_ID = 100;
    static final int BLOCK_START = 104;
    static final int BLOCK_END = 105;
    static final int REFERENCE_ROLE = 115;
    static final int REFERENCE_NUMBER = 117;
    static final int REFERENCE_FILE = 118;
    static final int CHANNEL_COUNT = 200;
    static final int SAMPLING_RATE = 201;
    static final int CHANNEL = 203;
    static final int DATE = 204;
    static final int COMMENT = 206;
    static final int FIRST_SAMPLE = 208;
    static final int ASPECT_KIND = 210;
    static final int HIGH_PASS = 223;
    static final int FIRST_TIME = 229;
    static final int NAME = 233;
    static final int LONG_NAME = 258;
    static final int DATA_BUFFER = 300;
    static final int DATA_SKIP = 301;
    static final int EPOCH = 302;
    static final int DATA_SKIP_SAMPLES = 303;
    static final int PROJECTOR_KIND = 3411;
    static final int PROJECTOR_COUNT = 3414;
    static final int PROJECTOR_VECTORS = 3415;
    static final int PROJECTOR_CHANNELS = 3417;
    static final int NAME_LIST = 3507;
    static final int PROJECTOR_ACTIVE = 3560;
    static final int EVENT_LIST = 3561;
    static final int ONSETS = 3568;
    static final int ENDS = 3569;
    static final int SELECTION = 3800;
    static final int DROP_LOG = 3801;

    /** The type of 16-bit values that follow their own offset and scale, two floats. */
    static final int OLD_PACK = 23;

    static final int OLD_PACK_HEADER = 8;

    /** The bytes after a matrix: the lengths of its two axes, last axis first, and their number. */
    static final int MATRIX_SHAPE = 12;

    private static final Set<Integer> SMALL = Set.of(
            BLOCK_START,
            REFERENCE_ROLE,
            REFERENCE_FILE,
            SAMPLING_RATE,
            CHANNEL,
            COMMENT,
            ASPECT_KIND,
            LONG_NAME,
            NAME_LIST,
            REFERENCE_NUMBER,
            DATE,
            FIRST_SAMPLE,
            FIRST_TIME,
            HIGH_PASS,
            DATA_SKIP,
            DATA_SKIP_SAMPLES,
            EVENT_LIST,
            ONSETS,
            ENDS,
            SELECTION,
            DROP_LOG,
            NAME,
            PROJECTOR_KIND,
            PROJECTOR_COUNT,
            PROJECTOR_VECTORS,
            PROJECTOR_CHANNELS,
            PROJECTOR_ACTIVE);
    private static final Set<Integer> LOCATED = Set.of(DATA_BUFFER, EPOCH);
    private static final int DOUBLE = 5;
    private static final int TAG_HEADER = 16;
    private static final int MATRIX_TRAILER = 16;
    private static final int MAX_TAGS = 5_000_000;
    private static final int MAX_DEPTH = 64;
    private static final int MAX_JUMPS_BACK = 1000;
    private static final ByteBuffer NOTHING = ByteBuffer.allocate(0);

    /**
     * One tag.
     *
     * @param start where its data start
     * @param bytes the data of a small tag; of an epoch, its matrix's shape or its offset and scale; else nothing
     */
    record Tag(int kind, int type, long start, int size, ByteBuffer bytes) {
        String text() {
            return ISO_8859_1.decode(bytes.duplicate()).toString();
        }

        /** Returns a copy of its data. */
        byte[] data() {
            byte[] data = new byte[bytes.capacity()];
            bytes.get(0, data);
            return data;
        }

        boolean holdsMatrix(int rows, int columns) {
            return (long) rows * columns * width() + MATRIX_SHAPE == size;
        }

        /** Returns one of its floats or doubles. */
        double real(int index) {
            return width() == Double.BYTES ? bytes.getDouble(index * width()) : bytes.getFloat(index * width());
        }

        private int width() {
            return (type & 0xffff) == DOUBLE ? Double.BYTES : Float.BYTES;
        }
    }

    private FifBlock(int kind) {
        this(kind, new ArrayList<>(), new ArrayList<>());
    }

    /**
     * Follows the chain, which leads back only in files that were edited. Returns a block that holds everything.
     *
     * @param wanted the kinds of tag to keep besides those that describe the samples
     */
    static FifBlock read(ByteStore store, IntPredicate wanted) {
        IntPredicate small = wanted.or(SMALL::contains);
        Deque<FifBlock> open = new ArrayDeque<>(List.of(new FifBlock(0)));
        long kept = 0;
        Set<Integer> jumpsBack = new HashSet<>();
        try (ByteReader reader = store.open()) {
            for (long at = 0, count = 0; at >= 0 && (at == 0 || holds(store, reader, at)); count++) {
                ByteBuffer header = reader.read(at, TAG_HEADER, BIG_ENDIAN);
                Tag tag = tag(store, reader, at, header, small);
                place(store, tag, open, small);
                kept += tag.bytes.capacity();
                Limits.atMost(store.name(), kept, Limits.HEADER_BYTES, "or more header bytes");
                Limits.atMost(store.name(), count, MAX_TAGS, "or more tags");
                int next = header.getInt(12);
                if (next > 0
                        && next < tag.start + tag.size
                        && (!jumpsBack.add(next) || jumpsBack.size() > MAX_JUMPS_BACK)) {
                    throw Failures.damaged(store.name(), "its tags form a loop at byte " + at);
                }
                at = next == 0 ? tag.start + tag.size : next;
            }
        }
        if (open.size() > 1) {
            throw Failures.truncated(store.name(), "it ends inside a block");
        }
        return open.getFirst();
    }

    /** Returns the blocks of these kinds at any depth, in the file's order. */
    List<FifBlock> find(Integer... kinds) {
        List<FifBlock> found = new ArrayList<>();
        for (FifBlock child : children) {
            found.addAll(List.of(kinds).contains(child.kind) ? List.of(child) : child.find(kinds));
        }
        return found;
    }

    List<Tag> all(int tagKind) {
        return tags.stream().filter(tag -> tag.kind == tagKind).toList();
    }

    Optional<Tag> first(int tagKind) {
        return all(tagKind).stream().findFirst();
    }

    Optional<Integer> integer(int tagKind) {
        return first(tagKind).map(tag -> tag.bytes.getInt(0));
    }

    /** Returns the data of the first tag of a kind, or nothing. */
    ByteBuffer bytes(int tagKind) {
        return first(tagKind).map(Tag::bytes).orElse(NOTHING);
    }

    /** Returns the text of the first tag of a kind, or nothing. */
    String text(int tagKind) {
        return first(tagKind).map(Tag::text).orElse("");
    }

    /** Returns the names that the first tag of a kind lists. */
    List<String> names(int tagKind) {
        return Arrays.stream(text(tagKind).split(":", -1))
                .map(name -> name.replace("{COLON}", ":"))
                .toList();
    }

    private static Tag tag(ByteStore store, ByteReader reader, long at, ByteBuffer header, IntPredicate small) {
        int kind = header.getInt(0);
        int size = header.getInt(8);
        long start = at + TAG_HEADER;
        if (at == 0 && kind != FILE_ID) {
            throw new InvalidInputException(
                    store.name() + " is not a FIF file: it does not start like one. Save it with MNE.");
        } else if (kind == 0) {
            throw Failures.damaged(store.name(), "there is no tag at byte " + at);
        }
        store.require(start, size);
        ByteBuffer bytes = NOTHING;
        if (small.test(kind)) {
            bytes = reader.read(
                    start, Limits.atMost(store.name(), size, Limits.HEADER_BYTES, "bytes in a tag"), BIG_ENDIAN);
        } else if (kind == EPOCH && header.getInt(4) == OLD_PACK) {
            bytes = reader.read(start, Math.min(size, OLD_PACK_HEADER), BIG_ENDIAN);
        } else if (kind == EPOCH && size >= MATRIX_TRAILER) {
            bytes = reader.read(start + size - MATRIX_TRAILER, MATRIX_TRAILER, BIG_ENDIAN);
        }
        return new Tag(kind, header.getInt(4), start, size, bytes);
    }

    private static void place(ByteStore store, Tag tag, Deque<FifBlock> open, IntPredicate small) {
        if (tag.kind == BLOCK_START && open.size() < MAX_DEPTH) {
            FifBlock block = new FifBlock(tag.bytes.getInt(0));
            open.getFirst().children.add(block);
            open.push(block);
        } else if (tag.kind == BLOCK_END && open.size() > 1) {
            open.pop();
        } else if (tag.kind == BLOCK_START || tag.kind == BLOCK_END) {
            throw Failures.damaged(store.name(), "its blocks do not nest");
        } else if (small.test(tag.kind) || LOCATED.contains(tag.kind)) {
            open.getFirst().tags.add(tag);
        }
    }

    private static boolean holds(ByteStore store, ByteReader reader, long position) {
        return reader instanceof CompressedBytes.Reader stream ? stream.holds(position) : position < store.size();
    }
}
