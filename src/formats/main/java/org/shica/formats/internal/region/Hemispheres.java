package org.shica.formats.internal.region;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.shica.InvalidInputException;
import org.shica.ViewReader;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.Piece;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Rounding;
import org.shica.formats.internal.signal.Splice;
import org.shica.formats.space.Space;

/** Pairs the files of a run's two hemispheres by their names, and joins them: the left one's channels come first. */
public final class Hemispheres {
    /** BIDS's entity in any format; in GIFTI also the words of the HCP, FreeSurfer and nilearn. */
    private static final Pattern LEFT = Pattern.compile(
            "(?<=_hemi-)L(?=[_.])|(?<![A-Za-z0-9])(L|lh|LH|left|Left|LEFT)(?![A-Za-z0-9])(?=.*\\.gii(\\.gz)?$)");

    private static final Map<String, String> RIGHT =
            Map.of("L", "R", "lh", "rh", "LH", "RH", "left", "right", "Left", "Right", "LEFT", "RIGHT");

    private Hemispheres() {}

    /** Returns the files run by run: a left hemisphere with its right one, and any other file alone. */
    public static List<List<Path>> pair(List<Path> files) {
        Set<Path> all = new HashSet<>(files);
        Set<Path> partners = new HashSet<>();
        files.forEach(file -> right(file, all).ifPresent(partners::add));
        return files.stream()
                .filter(file -> !partners.contains(file))
                .map(file -> Stream.concat(Stream.of(file), right(file, all).stream())
                        .toList())
                .toList();
    }

    /** Returns what a pair is called: the left file's name without the word for its side. */
    public static String commonName(List<Path> pair) {
        String left = String.valueOf(pair.get(0).getFileName());
        String right = String.valueOf(pair.get(1).getFileName());
        int start = Arrays.mismatch(left.toCharArray(), right.toCharArray());
        String before = left.substring(0, start).replaceFirst("[_.-]?(hemi-)?$", "");
        String after = left.substring(start).replaceFirst("^[A-Za-z]+", "");
        return before.isEmpty() ? after.substring(1) : before + after;
    }

    /** Returns both hemispheres as one recording, with the left one's time. */
    public static Recording join(List<Path> files, Recording left, Recording right) {
        String both = files.get(0) + " and " + files.get(1) + " are the hemispheres of one run";
        if (left.samples() != right.samples()
                || !left.timeline().missing().equals(right.timeline().missing())) {
            throw new InvalidInputException(both + ", but have " + left.samples() + " and " + right.samples()
                    + " samples, or lack different ones. Give them the same frames.");
        }
        Space space = null;
        if (left.space() instanceof Space.Surface one && right.space() instanceof Space.Surface other) {
            if (one.structure().toLowerCase(Locale.ROOT).endsWith("right")
                    || other.structure().toLowerCase(Locale.ROOT).endsWith("left")) {
                throw new InvalidInputException(both + ", but say that they hold " + one.structure() + " and "
                        + other.structure() + ". Correct their names.");
            }
            space = new Space.Hemispheres(one, other);
        }
        Rounding rounding = new Rounding(
                left.rounding().singlePrecision() || right.rounding().singlePrecision(), steps(left, right));
        Piece stacked = new Stacked(Splice.joined(left.pieces()), Splice.joined(right.pieces()));
        return left.withChannelsFrom(stacked, channels(left, right), rounding, space);
    }

    private static Optional<Path> right(Path file, Set<Path> all) {
        String name = String.valueOf(file.getFileName());
        for (Matcher side = LEFT.matcher(name); side.find(); ) {
            Path partner = file.resolveSibling(
                    name.substring(0, side.start()) + RIGHT.get(side.group()) + name.substring(side.end()));
            if (all.contains(partner)) {
                return Optional.of(partner);
            }
        }
        return Optional.empty();
    }

    private static List<Channel> channels(Recording left, Recording right) {
        if (left.channels().isEmpty() || right.channels().isEmpty()) {
            return List.of();
        }
        boolean clash = left.channelNames().stream().anyMatch(Set.copyOf(right.channelNames())::contains);
        List<Channel> both = new ArrayList<>();
        left.channels().forEach(channel -> both.add(clash ? channel.withName("L_" + channel.name()) : channel));
        right.channels().forEach(channel -> both.add(clash ? channel.withName("R_" + channel.name()) : channel));
        return both;
    }

    private static double[] steps(Recording left, Recording right) {
        double[] first = left.rounding().steps();
        double[] second = right.rounding().steps();
        if (first.length + second.length == 0) {
            return first;
        }
        double[] both = Arrays.copyOf(first, left.channelCount() + right.channelCount());
        System.arraycopy(second, 0, both, left.channelCount(), second.length);
        return both;
    }

    /** One piece's channels, and then another's. */
    private record Stacked(Piece upper, Piece lower) implements Piece {
        @Override
        public int channels() {
            return upper.channels() + lower.channels();
        }

        @Override
        public long samples() {
            return upper.samples();
        }

        @Override
        public Piece select(int[] channels) {
            int border = upper.channels();
            int[] above = Arrays.stream(channels).filter(c -> c < border).toArray();
            int[] below = Arrays.stream(channels)
                    .filter(c -> c >= border)
                    .map(c -> c - border)
                    .toArray();
            if (above.length == 0 || below.length == 0) {
                return above.length == 0 ? lower.select(below) : upper.select(above);
            }
            return new Stacked(upper.select(above), lower.select(below));
        }

        @Override
        public long bytesWhileOpen() {
            return upper.bytesWhileOpen() + lower.bytesWhileOpen();
        }

        @Override
        public ViewReader open() {
            ViewReader first = upper.open();
            try {
                return new Reader(first, lower.open(), upper.channels());
            } catch (RuntimeException e) {
                first.close();
                throw e;
            }
        }
    }

    private record Reader(ViewReader upper, ViewReader lower, int border) implements ViewReader {
        @Override
        public void read(int channel, int channels, long first, int samples, double[] into, int offset, int stride) {
            int above = Math.max(0, Math.min(channels, border - channel));
            if (above > 0) {
                upper.read(channel, above, first, samples, into, offset, stride);
            }
            if (above < channels) {
                lower.read(
                        channel + above - border,
                        channels - above,
                        first,
                        samples,
                        into,
                        offset + above * stride,
                        stride);
            }
        }

        @Override
        public void close() {
            upper.close();
            lower.close();
        }
    }
}
