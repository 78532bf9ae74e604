package org.shica.formats.internal.text;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shica.formats.internal.io.Failures;

/** Writes every table: TSV, with BIDS's n/a for what is missing, or CSV, as the file's name says. */
public final class TableWriter {
    /** A spreadsheet runs such a cell, unless it is a number, and shows it as text after an apostrophe. */
    private static final Pattern FORMULA =
            Pattern.compile("(?s)(?![+-]\\d+(\\.\\d*)?([eE][+-]?\\d+)?\\z)(\\s*[=+\\-@]|[\\t\\r])");

    private final CsvWriter out;
    private final boolean tabs;

    private TableWriter(CsvWriter out, boolean tabs) {
        this.out = out;
        this.tabs = tabs;
    }

    /** Creates or replaces a file with the rows that {@code content} gives. */
    public static void write(Path file, Consumer<TableWriter> content) {
        boolean tabs = file.toString().endsWith(".tsv");
        try (CsvWriter out = CsvWriter.builder()
                .fieldSeparator(tabs ? '\t' : ',')
                .lineDelimiter(LineDelimiter.LF)
                .build(file)) {
            content.accept(new TableWriter(out, tabs));
        } catch (IOException e) {
            throw Failures.writing(file, e);
        } catch (UncheckedIOException e) {
            throw Failures.writing(file, e);
        }
    }

    /** Writes a row of numbers and text. */
    public void row(Object... cells) {
        row(Arrays.asList(cells));
    }

    /** Writes a row of numbers and text, with null for what is missing. */
    public void row(Collection<? extends @Nullable Object> cells) {
        List<String> texts = new ArrayList<>(cells.size());
        for (Object cell : cells) {
            texts.add(text(cell));
        }
        out.writeRecord(texts);
    }

    private String text(@Nullable Object cell) {
        if (cell == null) {
            return tabs ? "n/a" : "";
        } else if (cell instanceof Number number) {
            return tabs && !Double.isFinite(number.doubleValue()) ? "n/a" : number.toString();
        }
        String text = cell.toString();
        return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }
}
