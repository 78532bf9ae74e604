package org.shica.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shica.CancelledException;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;

/** The lines of a text file that are not blank, in whatever encoding and with whatever line ends it was saved. */
public final class TextLines implements AutoCloseable {
    private static final int HEAD = 1 << 16;
    private static final int MAX_LINES_IN_A_ROW = 1000;
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char DOS_END = 0x1a;
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|NV\\b|[A-Z/0]+[!?])");
    private static final Pattern OPEN_QUOTE = Pattern.compile("(^|[,;\t])\"[^\"]*+$");

    private final Path file;
    private final Reader reader;
    private final char[] buffer = new char[8192];
    private int position;
    private int limit;
    private long number;
    private boolean afterReturn;

    /** A line and its number, counted from 1. */
    public record Line(long number, String text) {
        /** Returns whether the line starts with #, % or //. */
        public boolean comment() {
            String start = text.stripLeading();
            start = start.startsWith("\"") ? start.substring(1) : start;
            return start.startsWith("%")
                    || start.startsWith("//")
                    || (start.startsWith("#")
                            && !SPREADSHEET_ERROR.matcher(start).lookingAt());
        }
    }

    TextLines(Path file) {
        this.file = file;
        try {
            this.reader = decoded(new BufferedInputStream(CompressedBytes.stream(file)));
        } catch (IOException e) {
            throw Failures.reading(file, e);
        }
    }

    /** Reads a small file whole. */
    public static List<Line> all(Path file) {
        return all(file, false);
    }

    /** Reads a small table whole, without its comments. */
    static List<Line> rows(Path file) {
        return all(file, true).stream().filter(line -> !line.comment()).toList();
    }

    private static List<Line> all(Path file, boolean quoted) {
        List<Line> lines = new ArrayList<>();
        long size = 0;
        try (TextLines text = new TextLines(file)) {
            for (Line line = text.next(quoted); line != null; line = text.next(quoted)) {
                lines.add(line);
                size += line.text.length() + Long.BYTES;
                Limits.atMost(file, size, Limits.HEADER_BYTES, "or more bytes");
            }
        }
        return lines;
    }

    /** Returns the next line, or null at the end. If {@code quoted}, a quoted cell may go on over line ends. */
    @Nullable
    Line next(boolean quoted) {
        for (String text = physicalLine(); text != null; text = physicalLine()) {
            Line line = new Line(number, text);
            if (!text.isBlank()) {
                return quoted && text.indexOf('"') >= 0 && !line.comment() ? completed(line) : line;
            }
        }
        return null;
    }

    private Line completed(Line line) {
        StringBuilder text = new StringBuilder(line.text);
        while (text.chars().filter(c -> c == '"').count() % 2 == 1
                && OPEN_QUOTE.matcher(text).find()) {
            String more = physicalLine();
            if (more == null || number - line.number > MAX_LINES_IN_A_ROW || text.length() > HEAD) {
                throw new InvalidInputException(
                        file + ", line " + line.number + ": a quotation mark is never closed. Remove or close it.");
            }
            text.append(' ').append(more);
        }
        return new Line(line.number, text.toString());
    }

    private @Nullable String physicalLine() {
        StringBuilder text = new StringBuilder();
        while (position < limit || fill()) {
            int start = position;
            while (position < limit && buffer[position] >= ' ' && buffer[position] != BYTE_ORDER_MARK) {
                position++;
            }
            text.append(buffer, start, position - start);
            Limits.atMost(file, text.length(), Limits.HEADER_BYTES, "or more characters in one line");
            if (position < limit && endsLine(buffer[position++], text)) {
                number++;
                return text.toString();
            }
        }
        number++;
        return text.isEmpty() ? null : text.toString();
    }

    private boolean endsLine(char control, StringBuilder text) {
        boolean secondOfPair = control == '\n' && afterReturn && text.isEmpty();
        afterReturn = control == '\r';
        if (control == '\t') {
            text.append(control);
        } else if (control != '\n'
                && control != '\r'
                && control != '\f'
                && control != DOS_END
                && control != BYTE_ORDER_MARK) {
            throw new InvalidInputException(file + " is not text: line " + (number + 1) + " holds binary data. If it is"
                    + " a workbook, save it as CSV; if it is another format, give it that format's usual extension.");
        }
        return (control == '\n' || control == '\r') && !secondOfPair;
    }

    private boolean fill() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancelledException();
        }
        try {
            position = 0;
            limit = Math.max(0, reader.read(buffer));
            return limit > 0;
        } catch (IOException e) {
            throw Failures.reading(file, e);
        }
    }

    private static Reader decoded(BufferedInputStream in) throws IOException {
        try {
            in.mark(HEAD);
            byte[] head = in.readNBytes(HEAD);
            in.reset();
            return new InputStreamReader(in, charsetOf(head));
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    private static Charset charsetOf(byte[] head) {
        if (head.length >= 4 && ((head[2] == 0 && head[3] == 0) || (head[0] == 0 && head[1] == 0))) {
            return Charset.forName(head[0] == 0 ? "UTF-32BE" : "UTF-32LE");
        } else if (head.length >= 2 && ((head[0] == -1 && head[1] == -2) || head[1] == 0)) {
            return UTF_16LE;
        } else if (head.length >= 2 && ((head[0] == -2 && head[1] == -1) || head[0] == 0)) {
            return UTF_16BE;
        }
        boolean utf8 = !UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), false)
                .isError();
        return utf8 ? UTF_8 : Charset.forName("windows-1252");
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException e) {
            throw Failures.reading(file, e);
        }
    }
}
