package org.shica.spark;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.shica.InvalidInputException;

/** The params that the estimator and its model share, and what they ask of a schema. */
final class Columns {
    static final String DEFAULT_OUTPUT = "sources";

    private Columns() {}

    static StringArrayParam inputCols(Params stage) {
        return new StringArrayParam(stage, "inputCols", "one column of vectors for each view; a row is a sample");
    }

    static Param<String> outputCol(Params stage) {
        return new Param<>(stage, "outputCol", "the column for the shared sources E[s|x]");
    }

    static List<String> inputs(Params stage) {
        if (!stage.isDefined(inputCols(stage))) {
            throw new InvalidInputException("inputCols is not set. Call setInputCols with a column for each view.");
        }
        return List.of(stage.getOrDefault(inputCols(stage)));
    }

    /** Checks the columns to be read, and returns the schema with the stage's output. */
    static StructType transformSchema(Params stage, List<String> inputs, StructType schema) {
        List<String> present = Arrays.asList(schema.fieldNames());
        Set<String> seen = new HashSet<>();
        for (String name : inputs) {
            if (!present.contains(name)) {
                throw new InvalidInputException(
                        "There is no column \"" + name + "\". Give inputCols from " + present + ".");
            }
            DataType type = schema.apply(name).dataType();
            if (!type.equals(SQLDataTypes.VectorType())) {
                throw new InvalidInputException("Column \"" + name + "\" has the type " + type.simpleString()
                        + ". Make it an org.apache.spark.ml vector, with VectorAssembler or array_to_vector.");
            }
            if (!seen.add(name)) {
                throw new InvalidInputException("Column \"" + name + "\" is in inputCols twice. Name each view once.");
            }
        }
        String output = stage.getOrDefault(outputCol(stage));
        if (present.stream().anyMatch(output::equalsIgnoreCase)) {
            throw new InvalidInputException("Column \"" + output + "\" exists already. Choose another outputCol.");
        }
        return schema.add(output, SQLDataTypes.VectorType(), false);
    }
}
