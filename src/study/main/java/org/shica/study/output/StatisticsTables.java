package org.shica.study.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Timeline.Segment;
import org.shica.formats.internal.json.Json;
import org.shica.study.report.internal.maps.SpatialMaps;
import org.shica.study.stats.AgreementOverTime.Window;
import org.shica.study.stats.Covariate;
import org.shica.study.stats.StatisticsResult;

/** The results of the tests as tidy rows. A test that did not run has none. */
record StatisticsTables(StatisticsResult result) {
    /** Times are written to this part of a second, beyond which they hold only rounding. */
    private static final double TICKS = 1e7;

    List<Map<String, @Nullable Object>> regressors() {
        return result.regressors().stream()
                .map(one -> Json.object(
                        "name",
                        one.name(),
                        "component",
                        one.component(),
                        "r",
                        one.r(),
                        "lag",
                        one.lag(),
                        "p_value",
                        one.pValue()))
                .toList();
    }

    List<Map<String, @Nullable Object>> contrasts() {
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        result.contrast()
                .ifPresent(found -> found.effects().forEach(one -> {
                    Map<String, @Nullable Object> row =
                            Json.object("name", found.contrast().name(), "component", one.component());
                    row.put("effect", one.effect());
                    row.put("unit", known(found.unit()));
                    row.put("time", time(one.time()));
                    row.put("from", time(one.from()));
                    row.put("to", time(one.to()));
                    row.put("subjects", found.subjects());
                    row.put("p_value", one.pValue());
                    rows.add(row);
                }));
        return rows;
    }

    List<Map<String, @Nullable Object>> contrastCourses() {
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        result.contrast().ifPresent(found -> {
            for (int t = 0; t < found.times().length; t++) {
                for (int a = 0; a < result.components(); a++) {
                    Map<String, @Nullable Object> row = Json.object("time", time(found.times()[t]), "component", a);
                    row.put("a", found.first()[a][t]);
                    row.put("b", found.second()[a][t]);
                    row.put("effect", found.first()[a][t] - found.second()[a][t]);
                    row.put("p_value", found.pValues()[a][t]);
                    row.put("a_se", found.errors().first()[a][t]);
                    row.put("b_se", found.errors().second()[a][t]);
                    row.put("effect_se", found.errors().difference()[a][t]);
                    rows.add(row);
                }
            }
        });
        return rows;
    }

    List<Map<String, @Nullable Object>> amplitudes() {
        return result.contrast().stream()
                .flatMap(found -> found.amplitudes().stream())
                .map(one -> Json.object(
                        "subject",
                        result.viewNames().get(one.view()),
                        "condition",
                        one.condition(),
                        "component",
                        one.component(),
                        "amplitude",
                        one.amplitude(),
                        "unit",
                        known(one.unit()),
                        "latency",
                        time(one.latency())))
                .toList();
    }

    List<Map<String, @Nullable Object>> agreement() {
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        result.agreementOverTime().ifPresent(found -> {
            for (int k = 0; k < found.windows().size(); k++) {
                Window window = found.windows().get(k);
                Segment segment = result.timeline().segments().get(window.segment());
                for (int a = 0; a < result.components(); a++) {
                    Map<String, @Nullable Object> row = Json.object("time", time(window.time()), "component", a);
                    row.put("r", found.r()[a][k]);
                    row.put("chance", found.chance()[a][k]);
                    row.put("run", segment.run() + 1);
                    row.put("condition", known(segment.condition()));
                    row.put("first_sample", window.first());
                    rows.add(row);
                }
            }
        });
        return rows;
    }

    List<Map<String, @Nullable Object>> groups() {
        return result.groups().stream()
                .map(one -> Json.object(
                        "column",
                        one.column(),
                        "component",
                        one.component(),
                        "effect",
                        one.effect(),
                        "measure",
                        one.measure(),
                        "subjects",
                        one.subjects(),
                        "p_value",
                        one.pValue(),
                        "of",
                        "agreement",
                        "adjusted_for",
                        known(String.join(",", one.adjustedFor()))))
                .toList();
    }

    List<Map<String, @Nullable Object>> delays() {
        return result.delayEffects().stream()
                .map(one -> Json.object(
                        "column",
                        one.column(),
                        "component",
                        one.component().isPresent() ? one.component().getAsInt() : null,
                        "effect",
                        one.effect(),
                        "measure",
                        one.measure(),
                        "subjects",
                        one.subjects(),
                        "p_value",
                        one.pValue(),
                        "of",
                        "delay",
                        "adjusted_for",
                        known(String.join(",", one.adjustedFor()))))
                .toList();
    }

    List<Map<String, @Nullable Object>> subjects() {
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        for (int i = 0; i < result.viewNames().size(); i++) {
            for (int a = 0; a < result.components(); a++) {
                Map<String, @Nullable Object> row = Json.object(
                        "subject", result.viewNames().get(i), "component", a, "r", result.agreement()[i][a]);
                if (result.delays().isPresent()) {
                    row.put("delay", result.delays().get().subjects()[i]);
                    row.put("component_delay", result.delays().get().components()[i][a]);
                }
                for (Covariate covariate : result.covariates()) {
                    row.put(
                            covariate.name() + (row.containsKey(covariate.name()) ? "_value" : ""),
                            known(covariate.values().get(i)));
                }
                rows.add(row);
            }
        }
        return rows;
    }

    List<Map<String, @Nullable Object>> peaks() {
        return result.maps().stream()
                .flatMap(maps -> IntStream.range(0, result.components())
                        .mapToObj(a -> Json.object(
                                "component",
                                a,
                                "threshold",
                                maps.threshold(),
                                "channels_passing",
                                maps.passing(a),
                                "peak",
                                SpatialMaps.placeOf(maps.space(), maps.peak(a)),
                                "peak_t",
                                maps.t()[maps.peak(a)][a])))
                .toList();
    }

    private static double time(double seconds) {
        return Math.rint(seconds * TICKS) / TICKS + 0.0;
    }

    private static @Nullable String known(String text) {
        return text.isEmpty() ? null : text;
    }
}
