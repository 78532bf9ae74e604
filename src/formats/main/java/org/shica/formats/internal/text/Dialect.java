package org.shica.formats.internal.text;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.shica.formats.internal.text.TextRows.Row;

/**
 * How a table is written.
 *
 * @param head its first rows, read in this way
 */
record Dialect(char delimiter, char decimalMark, List<Row> head) {
    static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|', ' ');
    private static final int JUDGED_ROWS = 16;

    /** What a row adds to the score by being as long as the others. */
    private static final double EVEN_ROW = 0x1p-20;

    /** No dialect can score more. */
    private static final double FLAWLESS = JUDGED_ROWS * (1 + EVEN_ROW);

    /** Returns the dialect under which the last rows of the file's head look most like rows of numbers. */
    static Dialect ofNumbers(Path file, List<Character> delimiters) {
        Map<Character, List<Row>> heads = new HashMap<>();
        Function<Character, List<Row>> headBy = by -> heads.computeIfAbsent(by, key -> TextRows.head(file, key));
        Dialect best = new Dialect(' ', '.', List.of());
        double bestScore = -1;
        for (char delimiter : delimiters) {
            if (bestScore < FLAWLESS && (delimiter == ' ' || delimiters.size() == 1 || mayDelimit(delimiter, headBy))) {
                List<Row> head = headBy.apply(delimiter);
                for (char mark : occurs(',', head) ? List.of('.', ',') : List.of('.')) {
                    Dialect candidate = new Dialect(delimiter, mark, head);
                    double score = candidate.score();
                    if (score > bestScore) {
                        best = candidate;
                        bestScore = score;
                    }
                }
            }
        }
        return best;
    }

    /** Returns the delimiter of a table of words: the one that splits most lines, and else white space. */
    static char ofWords(Path file) {
        char best = ' ';
        long most = 0;
        for (char delimiter : DELIMITERS.subList(0, DELIMITERS.indexOf(' '))) {
            List<Row> rows = filled(TextRows.head(file, delimiter));
            long split = rows.stream().filter(row -> row.cells().size() > 1).count();
            if (split > most && 2 * split >= rows.size()) {
                best = delimiter;
                most = split;
            }
        }
        return best;
    }

    /** Returns the commonest length among rows, and the greater in a tie. */
    static int usualWidth(List<Row> rows) {
        Map<Integer, Integer> counts = new HashMap<>();
        int usual = 0;
        for (Row row : rows) {
            int width = row.cells().size();
            int order = Integer.compare(counts.merge(width, 1, Integer::sum), counts.getOrDefault(usual, 0));
            usual = order > 0 || (order == 0 && width > usual) ? width : usual;
        }
        return usual;
    }

    /** Returns a row much as it was written. */
    String text(Row row) {
        return String.join(String.valueOf(delimiter), row.cells());
    }

    /** The share of cells that are numbers; ties go to rows of even length, and to more than one column. */
    private double score() {
        NumberCell number = new NumberCell(decimalMark);
        List<Row> rows = judged(head);
        int width = usualWidth(rows);
        double score = 0;
        for (Row row : rows) {
            int numbers = 0;
            int words = 0;
            for (String cell : row.cells()) {
                if (number.parse(cell)) {
                    numbers++;
                } else if (!NumberCell.isMissing(cell)) {
                    words++;
                }
            }
            score += numbers > 0 ? numbers / (double) (numbers + words) : 0;
            score += row.cells().size() == width && width > 1 ? EVEN_ROW : 0;
        }
        return score;
    }

    private static List<Row> filled(List<Row> rows) {
        return rows.stream().filter(row -> !row.isComment() && !row.isEmpty()).toList();
    }

    private static List<Row> judged(List<Row> head) {
        List<Row> rows = filled(head);
        return rows.subList(Math.max(0, rows.size() - JUDGED_ROWS), rows.size());
    }

    private static boolean mayDelimit(char delimiter, Function<Character, List<Row>> headBy) {
        List<Row> byCommas = judged(headBy.apply(','));
        return delimiter == ','
                ? usualWidth(byCommas) > 1 || occurs(',', judged(headBy.apply(' ')))
                : occurs(delimiter, byCommas);
    }

    private static boolean occurs(char character, List<Row> rows) {
        for (Row row : rows) {
            for (String cell : row.cells()) {
                if (cell.indexOf(character) >= 0) {
                    return true;
                }
            }
        }
        return false;
    }
}
