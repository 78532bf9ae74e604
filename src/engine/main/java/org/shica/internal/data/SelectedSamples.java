package org.shica.internal.data;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.arithmetic.runtime.Buffer;
import org.shica.internal.arithmetic.runtime.Staging;

/** Some stretches of other samples, joined. Nothing is copied until it is read. */
public record SelectedSamples(Samples whole, int height, Stretches stretches) implements Samples {
    @Override
    public void read(long first, int count, double[] into, int stride) {
        stretches.visit(first, count, (start, done, length) -> {
            int part = (int) length;
            if (done == 0) {
                whole.read(start, part, into, stride);
                return;
            }
            try (Staging piece = Staging.of((long) height * part)) {
                whole.read(start, part, piece.values(), part);
                for (int r = 0; r < height; r++) {
                    System.arraycopy(piece.values(), r * part, into, r * stride + (int) done, part);
                }
            }
        });
    }

    /** Short stretches are gathered first, since a product with a few columns is slow. */
    @Override
    public void forEachBlock(long from, long to, int rows, Buffer room, Consumer<Block> action) {
        if (stretches.samples() < (long) TILE * stretches.spans().size()) {
            Samples.super.forEachBlock(from, to, rows, room, action);
        } else {
            stretches.visit(
                    from,
                    to - from,
                    (start, done, count) -> whole.forEachBlock(start, start + count, rows, room, action));
        }
    }

    @Override
    public Optional<NativeTiles> tiles() {
        List<Span> spans = stretches.spans();
        if (spans.stream().anyMatch(span -> span.from() % TILE != 0 || span.to() % TILE != 0)) {
            return Optional.empty();
        }
        long[] starts = spans.stream()
                .flatMapToLong(span -> LongStream.iterate(span.from(), at -> at < span.to(), at -> at + TILE))
                .toArray();
        return whole.tiles()
                .map(all -> new NativeTiles(
                        first -> all.values().apply(starts[(int) (first / TILE)]),
                        first -> all.index().applyAsLong(starts[(int) (first / TILE)])));
    }

    @Override
    public Optional<Tile> tileAt(long first, int count) {
        List<Span> pieces = stretches.select(Stretches.of(first, first + count)).spans();
        return pieces.size() == 1 ? whole.tileAt(pieces.get(0).from(), count) : Optional.empty();
    }
}
