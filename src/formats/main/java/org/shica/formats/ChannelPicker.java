package org.shica.formats;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Glob;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.text.NameList;
import org.shica.internal.data.ChannelNames;

/** Names a view's channels and keeps the wanted ones: by default, brain channels that no run marks as bad. */
final class ChannelPicker {
    private final ReadOptions options;
    private final List<String> givenNames;
    private final List<String> drops;
    private final ReadWarnings remarks;

    ChannelPicker(ReadOptions options, ReadWarnings remarks) {
        this.options = options;
        this.givenNames = options.channelNames().map(NameList::read).orElse(List.of());
        this.drops = options.find(ReadOptions.DROP).orElse(List.of());
        this.remarks = remarks;
    }

    boolean wants(Channel channel) {
        return drops.stream().noneMatch(drop -> matches(drop, channel))
                && (options.picks().isEmpty()
                        ? channel.brain()
                        : options.picks().stream().anyMatch(pick -> matches(pick, channel)));
    }

    Recording named(String file, Recording recording) {
        if (givenNames.isEmpty()) {
            return recording;
        } else if (givenNames.size() != recording.channelCount()) {
            throw new InvalidInputException(options.channelNames().orElseThrow() + " lists " + givenNames.size()
                    + " names, but " + file + " has " + recording.channelCount()
                    + " channels. Give one name for each channel, and check option 'layout'.");
        }
        List<Channel> channels = new ArrayList<>();
        for (String name : givenNames) {
            channels.add(
                    recording.channels().isEmpty()
                            ? Channel.of(name, "", "")
                            : recording.channels().get(channels.size()).withName(name));
        }
        return recording.withChannels(channels);
    }

    List<Recording> pick(String view, List<Recording> runs) {
        List<Channel> channels = runs.get(0).channels();
        if (!options.picks().isEmpty() && (channels.isEmpty() || runs.get(0).space() != null)) {
            throw new InvalidInputException(
                    view + " has no named channels for option 'pick' to choose from. Name them with"
                            + " option 'channel-names', or choose voxels with option 'mask'.");
        } else if (!drops.isEmpty() && runs.get(0).space() != null) {
            throw new InvalidInputException(
                    view + " has no plain channels for option 'drop'. Choose voxels with option 'mask'.");
        } else if (channels.isEmpty() && drops.isEmpty()) {
            return runs;
        } else if (channels.isEmpty()) {
            channels = IntStream.range(0, runs.get(0).channelCount())
                    .mapToObj(c -> Channel.of("" + c, "", ""))
                    .toList();
        }
        BitSet kept = options.picks().isEmpty() ? brainChannels(view, channels) : picked(view, channels);
        dropBad(view, runs, kept);
        for (String drop : drops) {
            BitSet matches = matching(drop, channels);
            kept.andNot(matches);
            if (matches.isEmpty()) {
                remarks.warn(view, "has no channel \"" + drop + "\" for option 'drop' to leave out.");
            }
        }
        if (kept.isEmpty()) {
            throw new InvalidInputException(view + " has no good brain channels left: its channels are of the types "
                    + types(channels) + ". Choose channels by name or type with option 'pick'.");
        }
        int[] indices = kept.stream().toArray();
        return runs.stream().map(run -> run.select(indices)).toList();
    }

    private BitSet brainChannels(String view, List<Channel> channels) {
        BitSet kept = new BitSet();
        List<String> others = new ArrayList<>();
        for (int c = 0; c < channels.size(); c++) {
            Channel channel = channels.get(c);
            kept.set(c, channel.brain());
            if (!channel.brain()) {
                others.add(channel.name() + " (" + channel.type() + ")");
            }
        }
        if (!others.isEmpty()) {
            remarks.note(view, "left out channels that do not record the brain: " + Failures.list(others) + ".");
        }
        return kept;
    }

    private BitSet picked(String view, List<Channel> channels) {
        BitSet kept = new BitSet();
        for (String pick : options.picks()) {
            BitSet matches = matching(pick, channels);
            kept.or(matches);
            if (matches.isEmpty()) {
                throw new InvalidInputException(view + " has no channel with the name or type \"" + pick
                        + "\". Give option 'pick' some of its types (" + types(channels) + ") or names ("
                        + Failures.list(channels.stream().map(Channel::name).toList()) + ").");
            }
        }
        return kept;
    }

    private static boolean matches(String pattern, Channel channel) {
        return !matching(pattern, List.of(channel)).isEmpty();
    }

    private static BitSet matching(String pattern, List<Channel> channels) {
        BitSet matches = withName(pattern, channels.stream().map(Channel::name).toList());
        matches.or(fitting(
                pattern.equalsIgnoreCase("meg") ? "mag|grad" : Glob.regex(pattern),
                channels.stream().map(Channel::type).toList()));
        return matches;
    }

    /** The pattern is respelt last, since T3 and T7 may both be there. */
    private static BitSet withName(String pattern, List<String> names) {
        List<String> canonical = ChannelNames.canonical(names);
        BitSet matches = fitting(Glob.regex(pattern), names);
        matches.or(fitting(Glob.regex(pattern), canonical));
        return matches.isEmpty() ? fitting(Pattern.quote(ChannelNames.canonical(pattern)), canonical) : matches;
    }

    private static BitSet fitting(String regex, List<String> texts) {
        Predicate<String> fits =
                Pattern.compile(regex, Pattern.CASE_INSENSITIVE).asMatchPredicate();
        return IntStream.range(0, texts.size())
                .filter(c -> fits.test(texts.get(c)))
                .collect(BitSet::new, BitSet::set, BitSet::or);
    }

    /** A bad channel stays only if it was picked by its very name. */
    private void dropBad(String view, List<Recording> runs, BitSet kept) {
        BitSet insisted = new BitSet();
        options.picks().stream()
                .filter(pick -> !pick.contains("*"))
                .forEach(pick -> insisted.or(withName(pick, runs.get(0).channelNames())));
        List<String> dropped = new ArrayList<>();
        for (Recording run : runs) {
            for (int c = 0; c < run.channels().size(); c++) {
                Channel channel = run.channels().get(c);
                if (kept.get(c) && channel.bad() && !insisted.get(c)) {
                    kept.clear(c);
                    dropped.add(channel.name());
                }
            }
        }
        if (!dropped.isEmpty()) {
            remarks.note(view, "left out channels that are marked as bad: " + Failures.list(dropped) + ".");
        }
    }

    private static String types(List<Channel> channels) {
        return Failures.list(channels.stream()
                .map(channel -> channel.type().isEmpty() ? "unknown" : channel.type())
                .distinct()
                .toList());
    }
}
