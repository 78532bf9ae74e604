package org.shica.formats.internal.bids;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.text.TextRows;

/** Applies a BIDS channels.tsv, which is where EDF, BrainVision and EEGLAB studies keep types and bad channels. */
public final class BidsChannels {
    private static final Set<String> SUFFIXES = Set.of("eeg", "ieeg", "meg");

    private BidsChannels() {}

    /** Returns the recording with what the table that applies to its file says, if there is one. */
    public static Recording apply(Path file, Recording recording, ReadWarnings remarks) {
        boolean described = SUFFIXES.contains(BidsName.of(file).suffix())
                && !recording.channels().isEmpty();
        Path table = described ? Sidecars.find(file, "channels", ".tsv").orElse(null) : null;
        if (table == null) {
            return recording;
        }
        List<List<String>> rows =
                TextRows.read(table, '\t').stream().map(TextRows.Row::cells).toList();
        Map<String, List<String>> byName = new HashMap<>();
        rows.forEach(row -> byName.put(cell(rows.get(0), row, "name"), row));
        if (recording.channels().stream().anyMatch(channel -> !byName.containsKey(key(channel.name())))) {
            remarks.warn(table, "was not used, since it does not list the recording's channels under \"name\".");
            return recording;
        }
        remarks.note(table, "gave the channels' types and status.");
        return recording.withChannels(recording.channels().stream()
                .map(channel -> updated(channel, rows.get(0), byName.getOrDefault(key(channel.name()), List.of())))
                .toList());
    }

    private static Channel updated(Channel channel, List<String> header, List<String> row) {
        String stated = cell(header, row, "type");
        String type = switch (stated) {
            case "heog", "veog" -> "eog";
            case "trig" -> "stim";
            case "", "n/a" -> channel.type();
            default -> stated.startsWith("meg") ? channel.type() : stated;
        };
        boolean highPass = cell(header, row, "low_cutoff").matches("[0.]*[1-9].*");
        boolean bad = channel.bad() || cell(header, row, "status").equals("bad");
        return new Channel(
                channel.name(), type, channel.unit(), bad, channel.position(), channel.unfiltered() && !highPass);
    }

    private static String cell(List<String> header, List<String> row, String column) {
        int index = header.indexOf(column);
        return index >= 0 && index < row.size() ? key(row.get(index)) : "";
    }

    private static String key(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
