package org.shica.study.evaluation;

import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shica.Backend;
import org.shica.formats.internal.json.Json;

/** Writes evaluation.json. */
public final class EvaluationJson {
    private EvaluationJson() {}

    /**
     * Creates or replaces a file. It lists every method under "results", and repeats a single method's entries at the
     * top level. What was not measured is null.
     */
    public static void write(EvaluationResult result, Path file) {
        Map<String, @Nullable Object> json = Json.object();
        if (result.scores().size() == 1) {
            json.putAll(headline(result.scores().get(0)));
        }
        json.putAll(Json.object(
                "views",
                result.viewNames().size(),
                "view_names",
                result.viewNames(),
                "samples",
                result.samples(),
                "folds",
                result.folds(),
                "segment_samples",
                result.segmentSamples(),
                "results",
                result.scores().stream().map(EvaluationJson::entry).toList(),
                "warnings",
                result.warnings(),
                "notes",
                result.notes(),
                "shica",
                Backend.version()));
        Json.write(file, json);
    }

    private static Map<String, @Nullable Object> headline(MethodScores scores) {
        Map<String, @Nullable Object> json = Json.object("method", scores.method(), "components", scores.components());
        put(json, "left_out_r2", scores.leftOutR2());
        put(json, "segment_matching_accuracy", scores.segmentMatching());
        put(json, "split_half_distance", scores.splitHalfDistance());
        json.put("converged", scores.converged());
        return json;
    }

    private static Map<String, @Nullable Object> entry(MethodScores scores) {
        Map<String, @Nullable Object> json = headline(scores);
        json.putAll(Json.object(
                "left_out_r2_by_view", scores.leftOutR2().parts(),
                "segment_matching_accuracy_by_view", scores.segmentMatching().parts(),
                "split_half_distance_by_component", scores.splitHalfDistance().parts(),
                "seconds_per_fit", scores.secondsPerFit(),
                "settings", scores.settings()));
        return json;
    }

    private static void put(Map<String, @Nullable Object> json, String name, Score score) {
        json.put(name, score.value());
        json.put(name + "_interval", new double[] {score.low(), score.high()});
        json.put(name + "_chance", score.chance());
    }
}
