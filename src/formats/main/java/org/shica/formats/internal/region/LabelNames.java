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
import org.shica.formats.internal.bids.BidsName;
import org.shica.formats.internal.bids.Sidecars;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.text.NamedTable;
import org.shica.formats.internal.text.NamedTable.Column;
import org.shica.formats.internal.text.TextRows;
import org.shica.formats.internal.text.TextRows.Row;

/** Reads the names of an atlas's labels: BIDS's columns "index" and "name", or rows of a number and a name. */
final class LabelNames {
    private static final String NUMBER = "[-+]?\\d{1,9}([.,]0*)?";
    private static final Column INDEX = Column.like("index", "(roi|label)?(index|id|number|value)|roilabel");
    private static final Column NAME = Column.like("name", "(roi|label|region)?name");
    private static final Column LABEL = Column.like("label", "label|region");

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

    private static Map<Integer, String> read(Path file) {
        Column any = new Column("name", INDEX.heads().or(NAME.heads()).or(LABEL.heads()));
        NamedTable table = NamedTable.find(file, any).orElseGet(() -> NamedTable.headless(file, List.of()));
        int index = Math.max(table.indexOf(INDEX), 0);
        int name = IntStream.of(table.indexOf(NAME), table.indexOf(LABEL), 1)
                .filter(column -> column >= 0 && column != index)
                .findFirst()
                .orElse(index + 1);
        Map<Integer, String> names = new HashMap<>();
        for (Row row : table.rows()) {
            String label = row.cell(index);
            if (label.matches(NUMBER)
                    && !row.cell(name).isEmpty()
                    && names.put(Integer.valueOf(label.replaceFirst("[.,].*", "")), TextRows.normalised(row.cell(name)))
                            != null) {
                throw table.fault(row, "the label " + label + " is named a second time. Give each label one row");
            }
        }
        return names;
    }
}
