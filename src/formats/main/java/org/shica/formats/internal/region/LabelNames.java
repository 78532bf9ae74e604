package org.shica.formats.internal.region;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.bids.BidsName;
import org.shica.formats.internal.bids.Sidecars;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.text.TextRows;
import org.shica.formats.internal.text.TextRows.Row;

/** Reads the names of an atlas's labels: BIDS's columns "index" and "name", or rows of a number and a name. */
final class LabelNames {
    private static final String NUMBER = "[-+]?\\d{1,9}(\\.0*)?";

    private LabelNames() {}

    /** Returns a name for each label, or none if no table lies beside the atlas. */
    static Map<Integer, String> beside(Path atlas, int[] labels, ReadWarnings remarks) {
        Optional<Path> table = find(atlas);
        if (table.isEmpty()) {
            remarks.note(atlas, "the regions go by their numbers, since no .tsv of the same name lies beside it.");
            return Map.of();
        }
        Map<Integer, String> names = read(table.get());
        List<Integer> unnamed = Arrays.stream(labels)
                .filter(label -> !names.containsKey(label))
                .boxed()
                .toList();
        if (!unnamed.isEmpty()) {
            // A table that is off by one would name every region wrongly.
            remarks.warn(
                    table.get(),
                    "was not used, since it has no name for the labels " + Failures.list(unnamed)
                            + ". Give it the columns index and name, and a row for each label.");
            return Map.of();
        }
        Set<String> seen = new HashSet<>();
        Set<String> repeated = new HashSet<>();
        Arrays.stream(labels)
                .mapToObj(names::get)
                .filter(name -> !seen.add(name))
                .forEach(repeated::add);
        names.replaceAll((label, name) -> repeated.contains(name) ? name + "_" + label : name);
        return names;
    }

    private static Optional<Path> find(Path atlas) {
        String stem = String.valueOf(atlas.getFileName()).replaceFirst("(?i)\\.nii(\\.gz)?$", "");
        return Stream.of(".tsv", ".csv", ".txt", ".nii.txt", "_labels.tsv", "_labels.csv", "_labels.txt")
                .map(ending -> atlas.resolveSibling(stem + ending))
                .filter(Files::isRegularFile)
                .findFirst()
                .or(() -> BidsName.of(atlas).suffix().equals("dseg")
                        ? Sidecars.find(atlas, "dseg", ".tsv")
                        : Optional.empty());
    }

    private static Map<Integer, String> read(Path table) {
        List<Row> rows = TextRows.read(table);
        List<String> header = rows.isEmpty() ? List.of() : rows.get(0).cells();
        int index = column(header, "(roi|label)?[ _]?(index|id|number|value)|roi[ _]?label", 0);
        int name = column(header, "(roi|label|region)?[ _]?name", column(header, "label|region", 1));
        name = name == index ? index + 1 : name;
        Map<Integer, String> names = new HashMap<>();
        for (Row row : rows) {
            if (row.cell(index).matches(NUMBER)
                    && !row.cell(name).isEmpty()
                    && names.put((int) Double.parseDouble(row.cell(index)), row.cell(name)) != null) {
                throw new InvalidInputException(table + ", line " + row.number() + ": the label " + row.cell(index)
                        + " is named a second time. Give each label one row.");
            }
        }
        return names;
    }

    private static int column(List<String> header, String regex, int otherwise) {
        return IntStream.range(0, header.size())
                .filter(c -> header.get(c).matches("(?i)" + regex))
                .findFirst()
                .orElse(otherwise);
    }
}
