package org.shica.internal.data.rows;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.data.Samples;
import org.shica.internal.data.Stretches;

/**
 * Consecutive samples of some stretches, all of which lie in one block of tiles.
 *
 * @param origin the block's first sample in the recording
 * @param position the part's first sample among the joined stretches
 */
record BlockPart(TileBlock block, long origin, Stretches stretches, long position, long samples) implements Samples {
    /** From this many samples on, a stretch gets a part that starts with a tile, whose tiles then need no shifting. */
    private static final int MIN_ALIGNED = 4 * TILE;

    /** Returns all that a block holds of some stretches, in few parts. */
    static List<BlockPart> of(TileBlock block, long origin, Stretches stretches) {
        List<BlockPart> parts = new ArrayList<>();
        long passed = 0;
        for (Span span : stretches.spans()) {
            long from = Math.max(origin, span.from());
            long samples = Math.min(origin + block.samples(), span.to()) - from;
            long position = passed + from - span.from();
            passed += span.samples();
            boolean aligned = samples >= MIN_ALIGNED;
            long head = aligned ? Math.floorMod(origin - from, TILE) : samples;
            if (head > 0) {
                BlockPart before =
                        parts.isEmpty() || parts.get(parts.size() - 1).end() != position
                                ? new BlockPart(block, origin, stretches, position, 0)
                                : parts.remove(parts.size() - 1);
                parts.add(new BlockPart(block, origin, stretches, before.position, before.samples + head));
            }
            if (aligned) {
                parts.add(new BlockPart(block, origin, stretches, position + head, samples - head));
            }
        }
        return parts;
    }

    @Override
    public void read(long first, int count, double[] into, int stride) {
        stretches.visit(
                position + first,
                count,
                (start, done, part) ->
                        block.read(0, block.rows(), start - origin, (int) part, into, (int) done, stride));
    }

    @Override
    public Optional<Tile> tileAt(long first, int count) {
        List<Tile> whole = new ArrayList<>(1);
        stretches.visit(position + first, count, (start, done, part) -> {
            if (part == count && (start - origin) % TILE == 0) {
                whole.add(block.parts().get((int) ((start - origin) / TILE)));
            }
        });
        return whole.stream().findAny();
    }

    private long end() {
        return position + samples;
    }
}
