package org.shica.formats.internal.matlab;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shica.formats.internal.hdf5.Hdf5File;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.StoredArray;
import org.shica.formats.internal.signal.Values;

/** Reads MAT version 7.3: HDF5 with reversed axes, groups for structs, and references for the elements of arrays. */
final class Mat73Reader {
    private static final int MAX_DEPTH = 32;
    private static final int MAX_NODES = 2_000_000;

    private final Path path;
    private final HdfFile file;
    private int nodes;

    private Mat73Reader(Path path, HdfFile file) {
        this.path = path;
        this.file = file;
    }

    static Map<String, MatValue> read(Path path) {
        return Hdf5File.inspect(path, file -> new Mat73Reader(path, file).fields(file, 0));
    }

    private Map<String, MatValue> fields(Group group, int depth) {
        Map<String, MatValue> fields = new LinkedHashMap<>();
        Map<String, Node> children = group.getChildren();
        Limits.atMost(path, children.size(), Limits.ARRAYS, "variables or fields");
        // FieldTrip's cfg holds those of all earlier steps, one inside the other, and no data.
        boolean history = children.containsKey("label") && children.containsKey("time");
        children.forEach((name, child) -> {
            if (!name.startsWith("#") && !(history && name.equals("cfg"))) {
                fields.put(name, convert(child, depth + 1));
            }
        });
        return fields;
    }

    private MatValue convert(Node node, int depth) {
        Limits.atMost(path, depth, MAX_DEPTH, "or more levels of cells and structs");
        Limits.atMost(path, ++nodes, MAX_NODES, "or more values");
        if (node.isLink()
                || List.of("MATLAB_empty", "MATLAB_sparse", "MATLAB_object_decode").stream()
                        .anyMatch(node.getAttributes()::containsKey)) {
            return new MatValue.Other();
        } else if (node instanceof Group group) {
            return struct(group, depth);
        } else if (node instanceof Dataset dataset && dataset.getDataType() instanceof Reference) {
            Limits.atMost(
                    path, dataset.getSize(), matlabClass(node).equals("cell") ? Limits.ARRAYS : MAX_NODES, "cells");
            return new MatValue.Cells(Arrays.stream((long[]) dataset.getDataFlat())
                    .mapToObj(address -> convert(file.getNodeByAddress(address), depth + 1))
                    .toList());
        } else if (node instanceof Dataset dataset) {
            return Hdf5File.array(file, dataset.getAddress())
                    .map(array -> value(array, matlabClass(node)))
                    .orElse(new MatValue.Other());
        }
        return new MatValue.Other();
    }

    /** In an array of structs, each field is a list of references that has no class of its own. */
    private MatValue struct(Group group, int depth) {
        Map<String, MatValue> fields = fields(group, depth);
        if (group.getChildren().values().stream()
                        .anyMatch(child -> !matlabClass(child).isEmpty())
                || !fields.values().stream().allMatch(MatValue.Cells.class::isInstance)) {
            return new MatValue.Structs(List.of(fields));
        }
        List<Map<String, MatValue>> elements = new ArrayList<>();
        fields.forEach((name, field) -> {
            List<MatValue> cells = ((MatValue.Cells) field).cells();
            for (int i = 0; i < cells.size(); i++) {
                if (i == elements.size()) {
                    elements.add(new LinkedHashMap<>());
                }
                elements.get(i).put(name, cells.get(i));
            }
        });
        return new MatValue.Structs(elements);
    }

    private static MatValue value(StoredArray array, String matlabClass) {
        if (matlabClass.equals("char")) {
            double[] codes = Values.of(array);
            int count = array.shape().length == 2 ? (int) array.columns() : 1;
            List<MatValue> rows = new ArrayList<>();
            for (int row = 0; row < count; row++) {
                StringBuilder text = new StringBuilder();
                for (int at = row; at < codes.length; at += count) {
                    text.append((char) codes[at]);
                }
                rows.add(new MatValue.Text(text.toString()));
            }
            return count == 1 ? rows.get(0) : new MatValue.Cells(rows);
        }
        long[] shape = new long[array.shape().length];
        Arrays.setAll(shape, axis -> array.shape()[shape.length - 1 - axis]);
        return new MatValue.Numeric(new StoredArray("", array.numbers(), array.start(), shape, true));
    }

    private static String matlabClass(Node node) {
        Attribute attribute = node.getAttributes().get("MATLAB_class");
        return attribute == null ? "" : String.valueOf(attribute.getData());
    }
}
