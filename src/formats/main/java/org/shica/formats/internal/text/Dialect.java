package org.shica.formats.internal.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.shica.formats.internal.text.TextLines.Line;

/**
 * How a table is written.
 *
 * @param delimiter a space stands for any run of spaces and tabs
 */
record Dialect(char delimiter, char decimalMark) {
    private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|');
    private static final int JUDGED_LINES = 16;

    /** Returns the dialect under which the last of these lines look most like rows of numbers. */
    static Dialect ofNumbers(List<Line> lines) {
        List<Line> judged = lines.subList(Math.max(0, lines.size() - JUDGED_LINES), lines.size());
        Dialect best = new Dialect(' ', '.');
        double bestScore = -1;
        for (char delimiter : Stream.concat(DELIMITERS.stream(), Stream.of(' ')).toList()) {
            for (char mark : List.of('.', ',')) {
                if ((delimiter == ' ' || occurs(delimiter, judged)) && (mark == '.' || occurs(mark, lines))) {
                    Dialect candidate = new Dialect(delimiter, mark);
                    double score = candidate.score(judged);
                    if (score > bestScore) {
                        best = candidate;
                        bestScore = score;
                    }
                }
            }
        }
        return best;
    }

    /** Returns the dialect of a table of words: the delimiter that splits most lines, and else white space. */
    static Dialect ofWords(List<Line> lines) {
        Dialect best = new Dialect(' ', '.');
        long most = (lines.size() - 1L) / 2;
        for (char delimiter : DELIMITERS) {
            Dialect candidate = new Dialect(delimiter, '.');
            long split = lines.stream()
                    .filter(line -> candidate.split(line.text()).size() > 1)
                    .count();
            if (split > most) {
                best = candidate;
                most = split;
            }
        }
        return best;
    }

    /** Returns the commonest length among rows, and the greater in a tie. */
    static int usualWidth(List<List<String>> rows) {
        Map<Integer, Integer> counts = new HashMap<>();
        int usual = 0;
        for (List<String> row : rows) {
            int count = counts.getOrDefault(row.size(), 0) + 1;
            counts.put(row.size(), count);
            int order = Integer.compare(count, counts.getOrDefault(usual, 0));
            usual = order > 0 || (order == 0 && row.size() > usual) ? row.size() : usual;
        }
        return usual;
    }

    /** Returns a name in the one form under which names that look alike are equal. */
    static String normalised(String name) {
        return Normalizer.normalize(name.replace('\u00A0', ' '), Normalizer.Form.NFC);
    }

    /** Returns the cells, without quotation marks and the space around them. */
    List<String> split(String line) {
        if (line.indexOf('"') >= 0) {
            return splitQuoted(line);
        }
        List<String> cells = new ArrayList<>();
        for (int start = 0, end = 0; end <= line.length(); end++) {
            if (end == line.length()
                    || (delimiter == ' ' ? isSpace(line.charAt(end)) : line.charAt(end) == delimiter)) {
                if (delimiter != ' ' || end > start) {
                    cells.add(trimmed(line, start, end));
                }
                start = end + 1;
            }
        }
        return cells;
    }

    private List<String> splitQuoted(String line) {
        // The CSV parser takes a quotation mark for one only at the very start of a cell.
        String tight = delimiter == ' '
                ? line.strip().replaceAll("\\s+", " ")
                : line.replaceAll("(^|" + Pattern.quote(String.valueOf(delimiter)) + ") ++\"(?=[^,;\t])", "$1\"");
        try {
            return CsvReader.builder().fieldSeparator(delimiter).ofCsvRecord(tight).stream()
                    .flatMap(row -> row.getFields().stream())
                    .map(cell -> trimmed(cell, 0, cell.length()))
                    .toList();
        } catch (CsvParseException beyondItsLimits) {
            return split(line.replace('"', ' '));
        }
    }

    /** The share of cells that are numbers; ties go to rows of even length, and to more than one column. */
    private double score(List<Line> lines) {
        NumberCell number = new NumberCell(decimalMark);
        List<List<String>> rows = new ArrayList<>();
        double score = 0;
        for (Line line : lines) {
            List<String> cells = split(line.text());
            rows.add(cells);
            int numbers = 0;
            int words = 0;
            for (String cell : cells) {
                if (number.parse(cell)) {
                    numbers++;
                } else if (!NumberCell.isMissing(cell)) {
                    words++;
                }
            }
            score += numbers > 0 ? numbers / (double) (numbers + words) : 0;
        }
        int width = usualWidth(rows);
        for (List<String> row : rows) {
            score += row.size() == width && width > 1 ? 1e-6 : 0;
        }
        return score;
    }

    private static boolean occurs(char character, List<Line> lines) {
        for (Line line : lines) {
            if (line.text().indexOf(character) >= 0) {
                return true;
            }
        }
        return false;
    }

    private static String trimmed(String text, int start, int end) {
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isSpace(char character) {
        return character <= ' ' || character == '\u00A0' || character == '\u200B' || character == '\u3000';
    }
}
