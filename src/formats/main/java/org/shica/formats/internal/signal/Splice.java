package org.shica.formats.internal.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.internal.data.Spans;

/** Stretches of some pieces in any order, and stretches of NaN. Nothing is copied. */
public final class Splice implements Piece {
    private final List<Piece> sources;
    private final List<Cut> cuts;
    /** The position of each cut in the result, and then its length. */
    private final long[] borders;

    /** Samples of the sources, which count as one after another; or as many NaN, if {@code from} is negative. */
    public record Cut(long from, long samples) {
        /** Returns a stretch of NaN. */
        public static Cut gap(long samples) {
            return new Cut(-1, samples);
        }

        /** Returns whether this is a stretch of NaN. */
        public boolean isGap() {
            return from < 0;
        }
    }

    /** The sources have the same channels. */
    public Splice(List<Piece> sources, List<Cut> cuts) {
        this.sources = sources;
        this.cuts = cuts.stream().filter(cut -> cut.samples > 0).toList();
        borders = Spans.borders(this.cuts.stream().mapToLong(Cut::samples));
    }

    /** Returns pieces one after another. */
    public static Piece joined(List<Piece> pieces) {
        long samples = pieces.stream().mapToLong(Piece::samples).sum();
        return pieces.size() == 1 ? pieces.get(0) : new Splice(pieces, List.of(new Cut(0, samples)));
    }

    /** Returns the cuts of {@code samples} with gaps, which stand between stored samples or else replace some. */
    static List<Cut> around(List<Span> gaps, long samples, boolean between) {
        List<Cut> cuts = new ArrayList<>();
        long done = 0;
        long inserted = 0;
        for (Span gap : gaps) {
            cuts.add(new Cut(done - inserted, gap.from() - done));
            cuts.add(Cut.gap(gap.samples()));
            done = gap.to();
            inserted += between ? gap.samples() : 0;
        }
        cuts.add(new Cut(done - inserted, samples - done));
        return cuts;
    }

    @Override
    public int channels() {
        return sources.get(0).channels();
    }

    @Override
    public long samples() {
        return borders[cuts.size()];
    }

    @Override
    public Piece select(int[] channels) {
        return new Splice(sources.stream().map(piece -> piece.select(channels)).toList(), cuts);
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
        Reader reader = new Reader();
        try {
            sources.forEach(piece -> reader.parts.add(piece.open()));
            return reader;
        } catch (RuntimeException e) {
            reader.close();
            throw e;
        }
    }

    private final class Reader implements ViewReader {
        private final List<ViewReader> parts = new ArrayList<>();

        @Override
        public void read(int channel, int channels, long first, int samples, double[] into, int offset, int stride) {
            Objects.checkFromIndexSize(first, samples, samples());
            for (int i = Spans.indexOf(borders, first), done = 0; done < samples; i++) {
                Cut cut = cuts.get(i);
                long skipped = first + done - borders[i];
                int count = (int) Math.min(samples - done, cut.samples - skipped);
                int at = offset + done;
                if (cut.isGap()) {
                    for (int c = 0; c < channels; c++) {
                        Arrays.fill(into, at + c * stride, at + c * stride + count, Double.NaN);
                    }
                } else {
                    readStored(channel, channels, cut.from + skipped, count, into, at, stride);
                }
                done += count;
            }
        }

        private void readStored(int channel, int channels, long first, int samples, double[] into, int at, int stride) {
            long start = 0;
            for (int i = 0; i < parts.size(); i++) {
                long end = start + sources.get(i).samples();
                long from = Math.max(start, first);
                long count = Math.min(end, first + samples) - from;
                if (count > 0) {
                    parts.get(i)
                            .read(
                                    channel,
                                    channels,
                                    from - start,
                                    (int) count,
                                    into,
                                    at + (int) (from - first),
                                    stride);
                }
                start = end;
            }
        }

        @Override
        public void close() {
            parts.forEach(ViewReader::close);
        }
    }
}
