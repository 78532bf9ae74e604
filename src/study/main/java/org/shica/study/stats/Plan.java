package org.shica.study.stats;

import java.util.List;
import java.util.Optional;
import org.shica.SharedModel;

/** What {@link Statistics} was asked for. Only a copy is changed, before anything else holds it. */
final class Plan {
    final SharedModel model;
    List<Regressor> regressors = List.of();
    RegressorResponse response = RegressorResponse.IMMEDIATE;
    List<Covariate> covariates = List.of();
    List<Covariate> adjustments = List.of();
    Optional<Contrast> contrast = Optional.empty();
    Optional<Double> agreementWindow = Optional.empty();
    TimeCourseSink timeCourses = TimeCourseSink.NONE;

    Plan(SharedModel model) {
        this.model = model;
    }

    Plan copy() {
        Plan copy = new Plan(model);
        copy.regressors = regressors;
        copy.response = response;
        copy.covariates = covariates;
        copy.adjustments = adjustments;
        copy.contrast = contrast;
        copy.agreementWindow = agreementWindow;
        copy.timeCourses = timeCourses;
        return copy;
    }
}
