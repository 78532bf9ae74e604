package org.shica.formats.internal.text;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.internal.arithmetic.runtime.Workers;

/** A study's tables of numbers. They may be parsed side by side, and are then handed out as if read in turn. */
public final class TextTables {
    private final boolean rowsAreSamples;
    private final Optional<Boolean> hasHeader;
    private final ReadWarnings remarks;
    private final Map<Path, TextFile> parsed = new HashMap<>();

    /** The second row of the first table that started with these whole numbers. */
    private final Map<List<Double>, List<String>> firstRows = new HashMap<>();

    /** {@code hasHeader} settles whether a first row of numbers names the columns. */
    public TextTables(boolean rowsAreSamples, Optional<Boolean> hasHeader, ReadWarnings remarks) {
        this.rowsAreSamples = rowsAreSamples;
        this.hasHeader = hasHeader;
        this.remarks = remarks;
    }

    /** Parses files that will be asked for. */
    public void readAhead(List<Path> files, Workers workers) {
        TextFile[] tables = new TextFile[files.size()];
        workers.forEach("", tables.length, (k, slot) -> tables[k] = parse(files.get(k)));
        for (int k = 0; k < tables.length; k++) {
            parsed.put(files.get(k), tables[k]);
        }
    }

    /** Reads one file. */
    public Recording read(Path file) {
        TextFile table = parsed.containsKey(file) ? parsed.remove(file) : parse(file);
        table.opening().ifPresent(opening -> {
            if (!firstRows
                    .computeIfAbsent(opening.labels(), key -> opening.second())
                    .equals(opening.second())) {
                throw TableHead.doubt(opening.quoted(), "another file starts with the same row");
            }
        });
        remarks.addAll(table.remarks());
        return table.recording();
    }

    private TextFile parse(Path file) {
        return new TextFile(file, rowsAreSamples, hasHeader);
    }
}
