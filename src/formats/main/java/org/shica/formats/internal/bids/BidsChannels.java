package org.shica.formats.internal.bids;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.CutOffs;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.text.NamedTable;
import org.shica.formats.internal.text.TextRows;
import org.shica.internal.data.ChannelNames;

/**
 * Applies a BIDS channels.tsv, as mne-bids does: it gives the type and status of the channels that it lists, and
 * renames them if it has a row for each. But a name that both have is never moved to another channel.
 */
public final class BidsChannels {
    private static final Set<String> SUFFIXES = Set.of("eeg", "ieeg", "meg", "nirs");

    private BidsChannels() {}

    /** Returns the recording with what the table that applies to its file says, if there is one. */
    public static Recording apply(Path file, Recording recording, ReadWarnings remarks) {
        boolean described = SUFFIXES.contains(BidsName.of(file).suffix())
                && !recording.channels().isEmpty();
        Path table = described ? Sidecars.find(file, "channels", ".tsv").orElse(null) : null;
        if (table == null) {
            return recording;
        }
        Optional<NamedTable> read = NamedTable.find(table, NamedTable.Column.named("name"));
        List<String> header = read.map(NamedTable::header).orElse(List.of()).stream()
                .map(BidsChannels::key)
                .toList();
        List<List<String>> listed = read.map(NamedTable::rows).orElse(List.of()).stream()
                .map(TextRows.Row::cells)
                .filter(row -> !cell(header, row, "name").isEmpty())
                .toList();
        List<String> names =
                listed.stream().map(row -> cell(header, row, "name")).toList();
        int[] places = ChannelNames.canonical(recording.channelNames()).stream()
                .mapToInt(ChannelNames.canonical(names)::indexOf)
                .toArray();
        boolean inOrder = names.size() == places.length
                && IntStream.range(0, places.length).allMatch(c -> places[c] == c || places[c] < 0);
        if (inOrder && Arrays.stream(places).anyMatch(place -> place < 0)) {
            remarks.note(table, "renamed the recording's channels, in their order.");
        }
        List<Channel> channels = new ArrayList<>();
        List<String> unlisted = new ArrayList<>();
        for (Channel channel : recording.channels()) {
            int place = inOrder ? channels.size() : places[channels.size()];
            channels.add(place < 0 ? channel : updated(channel, header, listed.get(place)));
            if (place < 0 && channel.brain()) {
                unlisted.add(channel.name());
            }
        }
        if (!unlisted.isEmpty()) {
            remarks.warn(
                    table,
                    "does not list these channels under \"name\", so they are as the recording describes them: "
                            + Failures.list(unlisted) + ".");
        }
        if (unlisted.size() < channels.size()) {
            remarks.note(table, "gave the channels' types and status.");
        }
        return recording.withChannels(channels);
    }

    /** The table overrules the recording, since curators mend the table and leave the recording as it was. */
    private static Channel updated(Channel channel, List<String> header, List<String> row) {
        String stated = key(cell(header, row, "type"));
        String type = switch (stated) {
            case "heog", "veog" -> "eog";
            case "trig" -> "stim";
            case "", "n/a" -> channel.type();
            default -> stated.startsWith("meg") ? channel.type() : stated.startsWith("nirs") ? "fnirs" : stated;
        };
        double highPass = CutOffs.of(cell(header, row, "low_cutoff"));
        boolean bad =
                header.contains("status") ? key(cell(header, row, "status")).equals("bad") : channel.bad();
        return new Channel(
                cell(header, row, "name"),
                type,
                channel.unit(),
                bad,
                channel.position(),
                Math.max(channel.highPass(), highPass));
    }

    private static String cell(List<String> header, List<String> row, String column) {
        int index = header.indexOf(column);
        return index >= 0 && index < row.size() ? row.get(index).strip() : "";
    }

    private static String key(String text) {
        return text.strip().toLowerCase(Locale.ROOT);
    }
}
