package org.shica.spark;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.shica.InvalidInputException;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.internal.fit.backend.PortableModel;
import org.shica.spark.internal.rows.RowTransform;

/**
 * Appends to each row its shared sources E[s|x], a vector of length p. Rows are centred with the model's means, so a
 * row's result does not depend on the other rows.
 */
public final class SharedIcaModel extends Model<SharedIcaModel> implements MLWritable {
    private static final long serialVersionUID = 1L;

    /** The identifier that Spark ML tells stages apart by. */
    private final String uid;

    /** The engine's model. */
    private final PortableModel state;

    SharedIcaModel(String uid, SharedModel model) {
        this.uid = uid;
        state = PortableModel.of(model);
        setDefault(outputCol(), Columns.DEFAULT_OUTPUT);
        setDefault(
                inputCols(),
                IntStream.range(0, model.views()).mapToObj(model::viewName).toArray(String[]::new));
    }

    /** Wraps a model that the engine fitted or loaded. Until they are set, the input columns are its views' names. */
    public static SharedIcaModel of(SharedModel model) {
        return new SharedIcaModel(Identifiable.randomUID("sharedIca"), model);
    }

    /** Returns the reader that a saved pipeline uses. */
    public static MLReader<SharedIcaModel> read() {
        return new ModelFolder.Reader();
    }

    /** Loads what {@code save} wrote. */
    public static SharedIcaModel load(String path) {
        return read().load(path);
    }

    /** Returns the engine's model: the matrices, the noise, and diagnostics with each executor's back end. */
    public SharedModel sharedModel() {
        return state.open(Resources.defaults());
    }

    /** Returns the param for the views' columns: one for each of the model's views, or for each of {@link #views}. */
    public StringArrayParam inputCols() {
        return Columns.inputCols(this);
    }

    /** Returns the param for the column of sources, "sources" by default. */
    public Param<String> outputCol() {
        return Columns.outputCol(this);
    }

    /** Returns the param that says which of the model's views the input columns are, from 0. Unset, they are all. */
    public IntArrayParam views() {
        return new IntArrayParam(this, "views", "the model's view that each input column holds, counting from 0");
    }

    /** Sets {@link #inputCols}. */
    public SharedIcaModel setInputCols(String... columns) {
        set(inputCols(), columns.clone());
        return this;
    }

    /** Sets {@link #outputCol}. */
    public SharedIcaModel setOutputCol(String column) {
        set(outputCol(), column);
        return this;
    }

    /** Sets {@link #views}, to estimate the sources from some of the views. */
    public SharedIcaModel setViews(int... indices) {
        set(views(), indices.clone());
        return this;
    }

    @Override
    public Dataset<Row> transform(Dataset<?> dataset) {
        StructType output = transformSchema(dataset.schema());
        return RowTransform.apply(dataset.toDF(), columnsInUse(), state, viewsInUse(), output);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return Columns.transformSchema(this, columnsInUse(), schema);
    }

    @Override
    public SharedIcaModel copy(ParamMap extra) {
        return copyValues(new SharedIcaModel(uid, sharedModel()), extra).setParent(parent());
    }

    @Override
    public MLWriter write() {
        return new ModelFolder.Writer(this);
    }

    @Override
    public String uid() {
        return uid;
    }

    private int[] viewsInUse() {
        if (!isSet(views())) {
            return IntStream.range(0, sharedModel().views()).toArray();
        }
        int[] indices = getOrDefault(views());
        if (indices.length == 0 || Arrays.stream(indices).distinct().count() < indices.length) {
            throw new InvalidInputException(
                    "views is " + Arrays.toString(indices) + ". Name at least one view, and each only once.");
        }
        // The model refuses an index that it does not have.
        Arrays.stream(indices).forEach(sharedModel()::viewName);
        return indices;
    }

    /** The columns of views that the fit skipped may still be among the inputs. */
    private List<String> columnsInUse() {
        List<String> inputs = Columns.inputs(this);
        int[] views = viewsInUse();
        if (inputs.size() == views.length) {
            return inputs;
        }
        if (!isSet(views()) && inputs.size() == state.inputViews()) {
            return Arrays.stream(views)
                    .mapToObj(view -> inputs.get(sharedModel().inputIndex(view)))
                    .toList();
        }
        throw new InvalidInputException("inputCols has " + inputs.size() + " columns, but " + views.length
                + " views are in use. Give a column for each, and say with setViews which views they are.");
    }
}
