package org.shica.study.stats;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.shica.SharedModel;
import org.shica.Views;
import org.shica.formats.Study;

/**
 * What {@code shica stats} tests: which components follow the stimulus, when subjects agree, which conditions
 * and which subjects differ, and where. Immutable: each setter
 * returns a copy. The same input gives the same p-values, on any number of threads.
 *
 * <pre>{@code
 * StatisticsResult result = Statistics.of(model)
 *         .regressors(Regressor.read(table, views.samples()))
 *         .response(RegressorResponse.HAEMODYNAMIC)
 *         .covariates(List.of(Covariate.read(participants, "group", model)))
 *         .adjustedFor(List.of(Covariate.read(participants, "age", model)))
 *         .run(views);
 * }</pre>
 */
public final class Statistics {
    /** The family-wise error of each test. */
    public static final double LEVEL = 0.05;

    private final Plan plan;

    private Statistics(Plan plan) {
        this.plan = plan;
    }

    private Statistics with(Consumer<Plan> change) {
        Plan copy = plan.copy();
        change.accept(copy);
        return new Statistics(copy);
    }

    /** Starts with the subjects' agreement and maps alone. It works within the model's resources. */
    public static Statistics of(SharedModel model) {
        return new Statistics(new Plan(model));
    }

    /** Sets the features of the stimulus to test. */
    public Statistics regressors(List<Regressor> regressors) {
        return with(copy -> copy.regressors = List.copyOf(regressors));
    }

    /** Sets how components may follow them. By default they do so at once. */
    public Statistics response(RegressorResponse response) {
        return with(copy -> copy.response = response);
    }

    /** Sets what the subjects' agreement and delays are tested against, each on its own. */
    public Statistics covariates(List<Covariate> covariates) {
        return with(copy -> copy.covariates = List.copyOf(covariates));
    }

    /** Sets what those tests allow for, such as age and motion. */
    public Statistics adjustedFor(List<Covariate> adjustments) {
        return with(copy -> copy.adjustments = List.copyOf(adjustments));
    }

    /** Sets two conditions to compare. The recordings must have both, whichever the model was fitted to. */
    public Statistics contrast(Contrast contrast) {
        return with(copy -> copy.contrast = Optional.of(contrast));
    }

    /** Asks for the subjects' agreement in windows of so many seconds, or samples if the rate is not known. */
    public Statistics agreementWindow(double length) {
        return with(copy -> copy.agreementWindow = Optional.of(length));
    }

    /** Sets what takes each view's held-out time courses during the run. They are not kept. */
    public Statistics timeCourses(TimeCourseSink sink) {
        return with(copy -> copy.timeCourses = sink);
    }

    /** Returns the model that is tested. */
    public SharedModel model() {
        return plan.model;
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
