package org.shica.study.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shica.Diagnostics;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.SharedModel;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.model.FindingsJson;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;

/** The content of fit.json. */
final class FitSummary {
    /** Larger tables would make the file hard to read. They are in the model file. */
    private static final int MAX_TABLE_ENTRIES = 5000;

    private static final Set<String> BACKEND_NUMBERS = Set.of("vector_bits", "threads");

    private FitSummary() {}

    static Map<String, @Nullable Object> of(
            SharedModel model, Map<String, Double> seconds, List<Finding> findings, @Nullable Simulation truth) {
        Diagnostics diagnostics = model.diagnostics();
        Map<String, @Nullable Object> summary =
                Json.object("method", model.settings().get("method"));
        summary.put("views", model.views());
        summary.put("components", model.components());
        summary.put("shared_components", diagnostics.sharedComponents());
        summary.put("samples", diagnostics.samples());
        summary.put("sampling_rate", diagnostics.timeline().samplingRate());
        summary.put("converged", diagnostics.converged());
        summary.put("iterations", diagnostics.iterations());
        summary.put("data_passes", diagnostics.dataPasses());
        summary.put("negative_log_likelihood", diagnostics.negativeLogLikelihood());
        if (truth != null) {
            summary.put("amari_distance", Amari.distance(model, truth));
        }
        summary.put("seconds", seconds);
        summary.put("backend", backend(diagnostics));
        summary.put("plan", diagnostics.plan());
        summary.put("findings", findings.stream().map(FindingsJson::of).toList());
        summary.put(
                "component_quality",
                diagnostics.componentQuality().stream().map(FindingsJson::of).toList());
        summary.put(
                "view_quality",
                diagnostics.viewQuality().stream()
                        .map(view -> Json.object("shared", view.shared(), "suspect", view.suspect()))
                        .toList());
        summary.put("delays", model.delays());
        if ((long) model.views() * model.components() <= MAX_TABLE_ENTRIES) {
            summary.put("component_delays", model.componentDelays());
        }
        summary.put("settings", model.settings());
        addViews(summary, model);
        summary.put("tables", smallTables(diagnostics));
        return summary;
    }

    private static void addViews(Map<String, @Nullable Object> summary, SharedModel model) {
        List<String> names = new ArrayList<>();
        List<Integer> indices = new ArrayList<>();
        for (int i = 0; i < model.views(); i++) {
            names.add(model.viewName(i));
            indices.add(model.inputIndex(i));
        }
        summary.put("view_names", names);
        summary.put("input_indices", indices);
    }

    private static Map<String, Object> backend(Diagnostics diagnostics) {
        Map<String, Object> backend = new TreeMap<>(diagnostics.backend());
        for (String key : BACKEND_NUMBERS) {
            if (backend.get(key) instanceof String digits) {
                backend.put(key, Long.parseLong(digits));
            }
        }
        return backend;
    }

    private static Map<String, double[][]> smallTables(Diagnostics diagnostics) {
        Map<String, double[][]> tables = new TreeMap<>();
        for (Evidence name : Evidence.values()) {
            diagnostics
                    .evidence(name)
                    .filter(table -> table.length > 0 && (long) table.length * table[0].length <= MAX_TABLE_ENTRIES)
                    .ifPresent(table -> tables.put(name.key(), table));
        }
        return tables;
    }
}
