package org.shica.formats.internal.matlab;

import java.util.List;
import java.util.Map;
import org.shica.formats.internal.signal.StoredArray;

/** A MATLAB value, whichever version of file it came from. */
public sealed interface MatValue {
    /** A real, dense array in Fortran order. */
    record Numeric(StoredArray array) implements MatValue {}

    /** A row of characters. */
    record Text(String text) implements MatValue {}

    /** A cell array, first index fastest, or the rows of a matrix of characters. */
    record Cells(List<MatValue> cells) implements MatValue {}

    /** A struct array, first index fastest. */
    record Structs(List<Map<String, MatValue>> elements) implements MatValue {}

    /** Anything that cannot be a recording: empty, sparse or complex arrays, and objects. */
    record Other() implements MatValue {}
}
