package org.shica.spark;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.internal.fit.backend.RemoteFit;
import org.shica.spark.internal.rows.RowFit;

/**
 * Fits Shared ICA to a DataFrame with one row for each sample and one column of vectors for each view. The order and
 * the partitioning of the rows do not matter. The rows are read twice, and must be the same both times.
 *
 * <pre>{@code
 * SharedIcaModel model = new SharedIca().setInputCols("ann", "ben", "cem").setComponents(10).fit(rows);
 * }</pre>
 */
public final class SharedIca extends Estimator<SharedIcaModel> implements MLWritable {
    private static final long serialVersionUID = 1L;

    /** The identifier that Spark ML tells stages apart by. */
    private final String uid;

    /** Creates ShICA-ML with the engine's defaults. */
    public SharedIca() {
        this(Identifiable.randomUID("sharedIca"));
    }

    /** Creates it with a given identifier, as Spark does to copy and to load it. */
    public SharedIca(String uid) {
        this.uid = uid;
        setDefault(outputCol(), Columns.DEFAULT_OUTPUT);
        setDefault(method(), "ml");
        setDefault(options(), new String[0]);
    }

    /** Returns the reader that a saved pipeline uses. */
    public static MLReader<SharedIca> read() {
        return new DefaultParamsReader<>();
    }

    /** Loads what {@code save} wrote. */
    public static SharedIca load(String path) {
        return read().load(path);
    }

    /** Returns the param for the views' columns. */
    public StringArrayParam inputCols() {
        return Columns.inputCols(this);
    }

    /** Returns the param for the column that the model writes, "sources" by default. */
    public Param<String> outputCol() {
        return Columns.outputCol(this);
    }

    /** Returns the param for the method, as {@link org.shica.Shica#method} names it: "ml" by default, since "auto" needs the order of time. */
    public Param<String> method() {
        return new Param<>(this, "method", "one of " + String.join(", ", Shica.methods()));
    }

    /** Returns the param for p. Unset, it is the smallest rank among the views, at most 20. */
    public IntParam components() {
        return new IntParam(this, "components", "the number of shared components");
    }

    /** Returns the param that limits the solver's iterations. Unset, the solver's own limit holds. */
    public IntParam maxIter() {
        return new IntParam(this, "maxIter", "the limit on the solver's iterations");
    }

    /** Returns the param for the stopping rule, as {@link org.shica.Shica#tolerance} defines it. */
    public DoubleParam tol() {
        return new DoubleParam(this, "tol", "the solver's tolerance");
    }

    /** Returns the param for the other options of {@link org.shica.Shica#option}, each as "name=value". */
    public StringArrayParam options() {
        return new StringArrayParam(this, "options", "further options of the engine, such as standardize=channel");
    }

    /** Returns the param for a file on the driver, where ShICA-ML saves its state and resumes from. Unset, it does neither. */
    public Param<String> checkpoint() {
        return new Param<>(this, "checkpoint", "a file on the driver that a fit saves its state to, and resumes from");
    }

    /** Sets {@link #inputCols}. */
    public SharedIca setInputCols(String... columns) {
        return with(inputCols(), columns.clone());
    }

    /** Sets {@link #outputCol}. */
    public SharedIca setOutputCol(String column) {
        return with(outputCol(), column);
    }

    /** Sets {@link #method}. */
    public SharedIca setMethod(String name) {
        return with(method(), name);
    }

    /** Sets {@link #components}. */
    public SharedIca setComponents(int count) {
        return with(components(), count);
    }

    /** Sets {@link #maxIter}. */
    public SharedIca setMaxIter(int count) {
        return with(maxIter(), count);
    }

    /** Sets {@link #tol}. */
    public SharedIca setTol(double tolerance) {
        return with(tol(), tolerance);
    }

    /** Sets {@link #options}, in place of those that were set before. */
    public SharedIca setOptions(String... namesAndValues) {
        return with(options(), namesAndValues.clone());
    }

    /** Sets {@link #checkpoint}. */
    public SharedIca setCheckpoint(String file) {
        return with(checkpoint(), file);
    }

    /**
     * Fits a model. The same rows in the same partitions give the same bits on the same kind of machine.
     *
     * @throws InvalidInputException if a param or a row is wrong; the message names the column
     */
    @Override
    public SharedIcaModel fit(Dataset<?> dataset) {
        transformSchema(dataset.schema());
        SharedModel model = new RowFit(dataset, Columns.inputs(this)).model(configured());
        return copyValues(new SharedIcaModel(uid, model), ParamMap.empty()).setParent(this);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        RemoteFit.checkForTable(configured().options());
        List<String> inputs = Columns.inputs(this);
        if (inputs.size() < 2) {
            throw new InvalidInputException(
                    "inputCols is " + inputs + ". Shared ICA needs at least two views: give a column for each.");
        }
        return Columns.transformSchema(this, inputs, schema);
    }

    @Override
    public SharedIca copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    @Override
    public MLWriter write() {
        return new DefaultParamsWriter(this);
    }

    @Override
    public String uid() {
        return uid;
    }

    private <T> SharedIca with(Param<T> param, T value) {
        set(param, value);
        return this;
    }

    /** A param of its own, where it is set, goes before an entry of {@link #options}. */
    private Shica configured() {
        Shica settings = isSet(checkpoint()) ? Shica.ml().checkpoint(checkpointFile()) : Shica.ml();
        for (String option : getOrDefault(options())) {
            int sign = option.indexOf('=');
            if (sign < 0) {
                throw new InvalidInputException("options holds \"" + option + "\". Write each as name=value.");
            }
            settings = settings.option(option.substring(0, sign).strip(), option.substring(sign + 1));
        }
        settings = overridden(settings, "method", method());
        settings = overridden(settings, "components", components());
        settings = overridden(settings, "max-iterations", maxIter());
        return overridden(settings, "tolerance", tol());
    }

    private Path checkpointFile() {
        String file = getOrDefault(checkpoint());
        if (file.contains("://")) {
            throw new InvalidInputException(
                    "The checkpoint " + file + " is a URL. Give a path that the driver has mounted.");
        }
        return Path.of(file);
    }

    private Shica overridden(Shica settings, String name, Param<?> param) {
        return isSet(param) ? settings.option(name, getOrDefault(param).toString()) : settings;
    }
}
