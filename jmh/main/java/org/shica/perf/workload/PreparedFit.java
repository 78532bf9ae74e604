package org.shica.perf.workload;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.shica.Precision;
import org.shica.Resources;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.PosteriorResponse;
import org.shica.internal.data.pass.Response;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.methods.likelihood.Lbfgs;
import org.shica.internal.methods.likelihood.Likelihood;
import org.shica.internal.methods.likelihood.SolverState;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.PcaReducer;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.whitened.SampleData;

/** A fit that has reduced and stored its views, so that each later step can be run alone. */
public final class PreparedFit implements AutoCloseable {
    /** Three terms with their own means, as the adaptive density learns. */
    public static final Prior ADAPTIVE =
            new Prior(new double[] {0.25, 0.5, 0.25}, new double[] {-0.8, 0, 0.8}, new double[] {0.5, 0.9, 0.4});

    private final Executors views;
    private final Plan plan;
    private final Precision precision;
    private final Workers workers;
    private final Reduced reduced;
    private final Loadings point;
    private final Matrix operator;
    private SampleData data;

    /** Where a pass finds the samples. */
    public enum Input {
        /** In the engine's own tiles, as after reading files or reducing channels. */
        TILES,
        /** The same, in single precision. */
        SINGLE_TILES,
        /** In the caller's buffers, if they are too large for the engine to afford a copy. */
        BUFFERS
    }

    public PreparedFit(Shape shape, Input input, int threads) {
        Workload workload = Workload.of(shape);
        List<ViewSource> sources = input == Input.BUFFERS
                ? workload.views().sources()
                : List.copyOf(MeteredView.all(workload, false, new LongAdder()));
        precision = input == Input.SINGLE_TILES ? Precision.SINGLE : Precision.DOUBLE;
        workers = new Workers(Resources.defaults().threads(threads));
        Settings settings = Settings.DEFAULTS
                .with("components", Integer.toString(shape.components()))
                .with(Settings.PRECISION, precision);
        views = new LocalExecutors(sources, workers);
        plan = Plan.of(views.infos(), settings, views.placement(), false);
        reduced = new PcaReducer().reduce(views, plan, workers);
        Matrix[] unmixing = new Matrix[shape.views()];
        Arrays.fill(unmixing, Matrix.identity(shape.components()));
        point = new Loadings(unmixing, Matrix.of(shape.views(), shape.components(), (view, component) -> 0.5));
        operator = Likelihood.evidenceOperator(point);
        data = stored();
    }

    public Workers workers() {
        return workers;
    }

    public Moments moments() {
        return data.moments();
    }

    /** Forgets any covariance that was formed from the samples, which would speed up a second solution. */
    public void forgetMoments() {
        if (reduced.covariance() == null) {
            data.close();
            data = stored();
        }
    }

    /** Runs one E-step. */
    public PassMeans eStep(Prior prior) {
        return data.posterior(
                operator, new PosteriorResponse(priors(prior), point.precision(), data.presence()), precision);
    }

    /** Runs L-BFGS from a point far from the optimum, and returns how many passes it made. */
    public long iterate(int iterations) {
        double before = data.passes();
        new Lbfgs(0, iterations)
                .minimise(new Likelihood(data, priors(Prior.PAPER)), SolverState.start(point), state -> {});
        return Math.round(data.passes() - before);
    }

    @Override
    public void close() {
        data.close();
    }

    private List<Prior> priors(Prior prior) {
        return Collections.nCopies(point.components(), prior);
    }

    private SampleData stored() {
        SampleData fresh = SampleData.of(reduced, views, plan.passes(), workers, new Stopwatch());
        // The samples are stored on their first use.
        fresh.run(operator, Response.LINEAR);
        return fresh;
    }
}
