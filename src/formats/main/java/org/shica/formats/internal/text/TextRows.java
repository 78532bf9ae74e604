package org.shica.formats.internal.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.FieldModifier;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringTokenizer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.mozilla.universalchardet.UnicodeBOMInputStream;
import org.mozilla.universalchardet.UniversalDetector;
import org.shica.CancelledException;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.FileBytes;
import org.shica.formats.internal.io.Limits;

/** The rows of a text file in Unicode or in a code page. A delimiter ' ' is any white space. */
public final class TextRows {
    /** The bytes that tell the encoding of a file whose words are at its top, and of one with words throughout. */
    static final int HEAD_BYTES = 1 << 16;

    static final int LABELLED_BYTES = 1 << 22;

    private static final int HEAD_ROWS = 200;
    private static final int HEAD_CHARACTERS = 1 << 22;
    private static final Pattern COMMENT = Pattern.compile("%|//|#(?!N/A|NV\\b|[A-Z/0]+[!?])");

    /** Character 1 is no sign of it: BrainVision Recorder writes one into its marker files. */
    private static final Pattern BINARY = Pattern.compile("[\\x02-\\x08\\x0b\\x0e-\\x19\\x1b-\\x1f]|\\x00{4}");

    /** Keeps a quoted empty cell apart from no cell, as a space without width. */
    private static final FieldModifier MARK_QUOTED_EMPTY = new FieldModifier() {
        @Override
        public String modify(long line, int column, boolean quoted, String field) {
            return quoted && field.isEmpty() ? "\u200B" : field;
        }
    };

    /** A line's number, counted from 1, and its cells without quotation marks or the space around them. */
    public record Row(long number, List<String> cells) {
        /** Returns a cell, which is empty if the row has no such column. */
        public String cell(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }

        boolean isEmpty() {
            return cell(0).isEmpty() && cells.stream().allMatch(String::isEmpty);
        }

        boolean isComment() {
            return COMMENT.matcher(cell(0)).lookingAt();
        }
    }

    private TextRows() {}

    /** Reads a small table whole, without its comments and empty rows. */
    static List<Row> read(Path file, char delimiter) {
        Limits.atMost(file, new FileBytes(file).size(), Limits.HEADER_BYTES, "bytes");
        List<Row> rows = new ArrayList<>();
        scan(file, delimiter, LABELLED_BYTES, false, 0, row -> row.isComment() || row.isEmpty() || rows.add(row));
        return rows;
    }

    /** Reads the lines of a small file that are not blank, each as one cell. */
    public static List<Row> lines(Path file) {
        Limits.atMost(file, new FileBytes(file).size(), Limits.HEADER_BYTES, "bytes");
        List<Row> lines = new ArrayList<>();
        scan(file, '\u001f', LABELLED_BYTES, true, 0, lines::add);
        return lines;
    }

    /** Returns a name in the one form under which names that look alike are equal. */
    public static String normalised(String name) {
        return Normalizer.normalize(name.replace('\u00A0', ' '), Normalizer.Form.NFC);
    }

    /** Returns the first rows under a delimiter that may be wrong, with the comment just above the first of them. */
    static List<Row> head(Path file, char delimiter) {
        List<Row> rows = new ArrayList<>();
        long[] characters = {0};
        scan(file, delimiter, HEAD_BYTES, true, 0, row -> {
            if (row.isComment() && rows.stream().allMatch(above -> above.isComment() || above.isEmpty())) {
                rows.clear();
            }
            if (!row.isComment() || rows.isEmpty()) {
                rows.add(row);
                row.cells.forEach(cell -> characters[0] += cell.length() + 1);
            }
            return rows.size() < HEAD_ROWS && (characters[0] < HEAD_CHARACTERS || rows.size() < 5);
        });
        return rows;
    }

    /** Hands over each line after the skipped ones that is not blank, for as long as {@code more} returns true. */
    static void scan(
            Path file, char delimiter, int judgedBytes, boolean allowUnclosedQuote, int skipped, Predicate<Row> more) {
        CsvRecordHandler records = CsvRecordHandler.of(
                handler -> handler.maxFields(Limits.CHANNELS).fieldModifier(MARK_QUOTED_EMPTY));
        try (InputStream bytes = new BufferedInputStream(CompressedBytes.stream(file))) {
            CsvReader<CsvRecord> reader = CsvReader.builder()
                    .fieldSeparator(delimiter)
                    .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .allowExtraCharsAfterClosingQuote(true)
                    .allowUnclosedQuote(allowUnclosedQuote)
                    .build(records, decoded(bytes, judgedBytes));
            reader.skipLines(skipped);
            for (CsvRecord record : reader) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new CancelledException();
                }
                Row row = row(file, record, delimiter);
                boolean blank = record.getFieldCount() == 1
                        && row.isEmpty()
                        && !record.getField(0).equals("\u200B");
                if (!blank && !more.test(row)) {
                    return;
                }
            }
        } catch (IOException e) {
            throw Failures.reading(file, e);
        } catch (UncheckedIOException e) {
            throw Failures.reading(file, Objects.requireNonNull(e.getCause()));
        } catch (CsvParseException e) {
            throw new InvalidInputException(
                    file + " has a quotation mark that is never closed, or a line that is too long ("
                            + String.valueOf(e.getMessage()).strip() + "). Correct that line.",
                    e);
        }
    }

    /** The detector is not asked about valid UTF-8, since it takes a column of one accented word for Chinese. */
    private static Reader decoded(InputStream bytes, int judged) throws IOException {
        bytes.mark(judged);
        byte[] head = bytes.readNBytes(judged);
        bytes.reset();
        boolean utf8 = !StandardCharsets.UTF_8
                .newDecoder()
                .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), head.length < judged)
                .isError();
        String charset = utf8 ? "UTF-8" : UniversalDetector.detectCharset(new ByteArrayInputStream(head));
        // Latin-1 has a letter for every byte, so names stay distinct.
        return new InputStreamReader(
                new UnicodeBOMInputStream(bytes), Objects.requireNonNullElse(charset, "ISO-8859-1"));
    }

    private static Row row(Path file, CsvRecord record, char delimiter) {
        long line = record.getStartingLineNumber();
        List<String> cells = new ArrayList<>(record.getFieldCount());
        // A line of nothing but spaces keeps its width, which tells whether it is a row of empty cells.
        boolean spaced = delimiter == ' ' && !record.getFields().stream().allMatch(String::isBlank);
        for (int k = 0; k < record.getFieldCount(); k++) {
            String field = record.getField(k);
            if (spaced) {
                for (StringTokenizer words = new StringTokenizer(field, "\t\u00A0\u3000"); words.hasMoreTokens(); ) {
                    cells.add(tidy(file, line, words.nextToken()));
                }
            } else {
                cells.add(tidy(file, line, field));
            }
        }
        return new Row(line, cells);
    }

    private static String tidy(Path file, long line, String field) {
        String cell = field;
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) < ' ' && cell.charAt(i) != '\t') {
                if (BINARY.matcher(cell).find()) {
                    throw new InvalidInputException(
                            file + " is not text: line " + line + " holds binary data. If it is a workbook, save it as"
                                    + " CSV; if it is another format, give it that"
                                    + " format's usual extension.");
                }
                cell = cell.replace("\0", "").replaceAll("\\R", " ");
                break;
            }
        }
        int start = 0;
        int end = cell.length();
        while (start < end && isPadding(cell.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isPadding(char character) {
        return character < '\u00A0'
                ? character <= ' ' || character == '"'
                : "\u00A0\u200B\u3000\uFEFF".indexOf(character) >= 0;
    }
}
