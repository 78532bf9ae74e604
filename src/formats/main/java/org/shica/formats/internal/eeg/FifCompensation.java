package org.shica.formats.internal.eeg;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.shica.formats.internal.eeg.FifBlock.Tag;
import org.shica.formats.internal.io.Failures;

/**
 * One grade of CTF's compensation: how much of each reference sensor is taken from each channel. A forward model must
 * do the same to its fields.
 *
 * @param weights channels × references
 */
record FifCompensation(FifBlock grade, List<String> channels, List<String> references, double[][] weights) {
    static final int ALL_GRADES_BLOCK = 370;

    private static final int GRADE_BLOCK = 371;
    private static final int MATRIX_BLOCK = 357;
    private static final int ROW_NAMES = 3502;
    private static final int COLUMN_NAMES = 3503;
    private static final int ROWS = 3504;
    private static final int COLUMNS = 3505;
    private static final int KIND = 3580;
    private static final int WEIGHTS = 3581;
    private static final int CALIBRATED = 3582;

    /** The kinds of tag that {@link #read} needs. */
    static final Set<Integer> TAGS = Set.of(ROW_NAMES, COLUMN_NAMES, KIND, WEIGHTS, CALIBRATED);

    static List<FifCompensation> read(Path path, FifBlock info) {
        return info.find(GRADE_BLOCK).stream()
                .flatMap(grade -> grade.find(MATRIX_BLOCK).stream().map(matrix -> read(path, grade, matrix)))
                .toList();
    }

    private static FifCompensation read(Path path, FifBlock grade, FifBlock matrix) {
        List<String> channels = matrix.names(ROW_NAMES);
        List<String> references = matrix.names(COLUMN_NAMES);
        Tag values = matrix.first(WEIGHTS)
                .filter(tag -> tag.holdsMatrix(channels.size(), references.size()))
                .orElseThrow(() -> Failures.damaged(path, "its compensation does not fit its channels"));
        double[][] weights = IntStream.range(0, channels.size())
                .mapToObj(c -> IntStream.range(0, references.size())
                        .mapToDouble(r -> values.real(c * references.size() + r))
                        .toArray())
                .toArray(double[][]::new);
        return new FifCompensation(grade, channels, references, weights);
    }

    /** Writes the rows of the channels that the new file has. MNE refuses any other. */
    void write(FifWriter out, Predicate<String> present) {
        List<Integer> rows = IntStream.range(0, channels.size())
                .filter(c -> present.test(channels.get(c)))
                .boxed()
                .toList();
        if (rows.isEmpty()) {
            return;
        }
        out.block(GRADE_BLOCK, () -> {
            grade.all(KIND).forEach(out::copy);
            grade.all(CALIBRATED).forEach(out::copy);
            out.block(MATRIX_BLOCK, () -> {
                out.integer(ROWS, rows.size());
                out.integer(COLUMNS, references.size());
                out.names(ROW_NAMES, rows.stream().map(channels::get).toList());
                out.names(COLUMN_NAMES, references);
                out.matrix(WEIGHTS, rows.stream().map(c -> weights[c]).toArray(double[][]::new));
            });
        });
    }
}
