package org.shica.study.stats;

import java.util.List;
import org.shica.SharedModel;
import org.shica.Views;
import org.shica.formats.Study;

/**
 * What {@code shica stats} tests: which components follow the stimulus, who differs, and where. Immutable: each setter
 * returns a copy. The same input gives the same p-values, on any number of threads.
 *
 * <pre>{@code
 * StatisticsResult result = Statistics.of(model)
 *         .regressors(Regressor.read(table, views.samples()))
 *         .response(RegressorResponse.HAEMODYNAMIC)
 *         .covariates(List.of(Covariate.read(participants, "group", model, System.err::println)))
 *         .run(views);
 * }</pre>
 */
public final class Statistics {
    /** The family-wise error of the maps' threshold. */
    public static final double LEVEL = 0.05;

    private final Analysis.Plan plan;

    private Statistics(Analysis.Plan plan) {
        this.plan = plan;
    }

    /** Starts with the subjects' agreement and maps alone. It works within the model's resources. */
    public static Statistics of(SharedModel model) {
        return new Statistics(new Analysis.Plan(
                model, List.of(), RegressorResponse.IMMEDIATE, List.of(), (view, first, samples, values) -> {}));
    }

    /** Sets the features of the stimulus to test. */
    public Statistics regressors(List<Regressor> regressors) {
        return new Statistics(new Analysis.Plan(
                plan.model(), List.copyOf(regressors), plan.response(), plan.covariates(), plan.timeCourses()));
    }

    /** Sets how components may follow them. By default they do so at once. */
    public Statistics response(RegressorResponse response) {
        return new Statistics(
                new Analysis.Plan(plan.model(), plan.regressors(), response, plan.covariates(), plan.timeCourses()));
    }

    /** Sets what the subjects' agreement is tested against, each on its own. */
    public Statistics covariates(List<Covariate> covariates) {
        return new Statistics(new Analysis.Plan(
                plan.model(), plan.regressors(), plan.response(), List.copyOf(covariates), plan.timeCourses()));
    }

    /** Sets what takes each view's own time courses during the run. They are not kept. */
    public Statistics timeCourses(TimeCourseSink sink) {
        return new Statistics(
                new Analysis.Plan(plan.model(), plan.regressors(), plan.response(), plan.covariates(), sink));
    }

    /** Returns the model that is tested. */
    public SharedModel model() {
        return plan.model();
    }

    /** Tests recordings of all the model's views: those that it was fitted to, or new ones. */
    public StatisticsResult run(Views views) {
        return new Analysis(plan, views, List.of()).run();
    }

    /** Does the same for files, so that the maps know their voxels, vertices or sensors. */
    public StatisticsResult run(Study study) {
        try (Views views = Views.of(study.sources())) {
            return new Analysis(plan, views, study.descriptions()).run();
        }
    }
}
