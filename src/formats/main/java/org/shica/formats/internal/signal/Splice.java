package org.shica.formats.internal.signal;

import java.util.ArrayList;
import java.util.List;
import org.shica.ViewReader;
import org.shica.internal.data.SegmentReader;
import org.shica.internal.data.Spans;
import org.shica.internal.data.Stretches;

/** Stretches of some pieces, which have the same channels and count as one after another. Nothing is copied. */
public record Splice(List<Piece> sources, Stretches stretches) implements Piece {
    /** Returns pieces one after another. */
    public static Piece joined(List<Piece> pieces) {
        long samples = pieces.stream().mapToLong(Piece::samples).sum();
        return pieces.size() == 1 ? pieces.get(0) : new Splice(pieces, Stretches.of(0, samples));
    }

    @Override
    public int channels() {
        return sources.get(0).channels();
    }

    @Override
    public long samples() {
        return stretches.samples();
    }

    @Override
    public Piece select(int[] channels) {
        return new Splice(sources.stream().map(piece -> piece.select(channels)).toList(), stretches);
    }

    @Override
    public long bytesWhileOpen() {
        return sources.stream().mapToLong(Piece::bytesWhileOpen).sum();
    }

    @Override
    public boolean resident() {
        return sources.stream().allMatch(Piece::resident);
    }

    @Override
    public ViewReader open() {
        List<ViewReader> parts = new ArrayList<>();
        long[] borders = Spans.borders(sources.stream().mapToLong(Piece::samples));
        ViewReader joined = new SegmentReader(borders, parts::get, () -> parts.forEach(ViewReader::close));
        try {
            sources.forEach(piece -> parts.add(piece.open()));
            return stretches.reader(joined);
        } catch (RuntimeException e) {
            joined.close();
            throw e;
        }
    }
}
