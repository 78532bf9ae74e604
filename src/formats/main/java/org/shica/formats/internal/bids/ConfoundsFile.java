package org.shica.formats.internal.bids;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.Confounds;
import org.shica.InvalidInputException;
import org.shica.formats.internal.text.NamedTable;
import org.shica.formats.internal.text.NamedTable.Column;

/** The table of confounds beside a run, which is looked for and read only if cleaning asks for it. */
public final class ConfoundsFile implements Confounds.Table {
    private static final long serialVersionUID = 1L;

    private final String recording;
    private transient @Nullable NamedTable content;

    public ConfoundsFile(Path recording) {
        this.recording = recording.toString();
    }

    @Override
    public String name() {
        return content().file().toString();
    }

    @Override
    public List<String> columns() {
        return content().names();
    }

    @Override
    public double[] column(String column) {
        return content().numbers(content().indexOf(Column.named(column)));
    }

    private synchronized NamedTable content() {
        if (content == null) {
            content = Sidecars.confounds(Path.of(recording))
                    .map(ConfoundsFile::read)
                    .orElseGet(() ->
                            new NamedTable(Sidecars.expectedConfounds(Path.of(recording)), '\t', List.of(), List.of()));
        }
        return content;
    }

    private static NamedTable read(Path file) {
        NamedTable table = NamedTable.ofNumbers(file);
        if (table.names().stream().allMatch(name -> name.matches("[-+]?[\\d.,]+([eE][-+]?\\d+)?"))) {
            throw new InvalidInputException(file + " is no table of confounds. Name the columns in its first row,"
                    + " and give a row for each sample below.");
        }
        return table;
    }
}
