package org.shica.formats.internal.model;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.shica.Evidence;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.internal.arithmetic.linalg.Matrix;

/** Brings the manifest of any earlier release to the present form. Nothing else knows how they differ. */
final class ManifestUpgrade {
    /**
     * What a fit did when there was no such option yet. These are not the defaults, and never follow them. Every option
     * that release 1.0.0 lacks has an entry.
     */
    private static final Map<String, String> ABSENT_OPTIONS = new TreeMap<>(Map.ofEntries(
            Map.entry("tie", "auto"),
            Map.entry("ridge", "auto"),
            Map.entry("precision", "double"),
            Map.entry("check-components", "false"),
            Map.entry("clean", "none"),
            Map.entry("detrend", "default"),
            Map.entry("high-pass", "default"),
            Map.entry("low-pass", "default"),
            Map.entry("confounds", "none"),
            Map.entry("censor", "default"),
            Map.entry("spikes", "keep"),
            Map.entry("breaks", "keep"),
            Map.entry("delays", "none"),
            Map.entry("centre", "runs")));

    private ManifestUpgrade() {}

    /** Changes the manifest in place. The flags of blended pairs are read only if they are needed. */
    static void apply(JsonObject manifest, Supplier<Matrix> pairFlags) {
        ABSENT_OPTIONS.forEach(manifest.object("settings").map()::putIfAbsent);
        manifest.map().putIfAbsent(SavedSpaces.KEY, List.of());
        manifest.map().putIfAbsent("has_delays", false);
        if (!manifest.has(TimeJson.KEY)) {
            manifest.map().put(TimeJson.KEY, oneRun(manifest.integer("samples")));
        }
        JsonObject fit = manifest.object("provenance");
        fit.map().putIfAbsent("plan", Map.of());
        fit.map().putIfAbsent("component_quality", List.of());
        List<JsonObject> quality = fit.objects("component_quality");
        if (quality.stream().anyMatch(component -> !component.has("blends_with"))) {
            boolean flagged = fit.strings("tables").contains(Evidence.PAIR_FLAGGED.key());
            addTestsAndBlends(quality, flagged ? pairFlags.get() : new Matrix(quality.size(), quality.size()));
        }
        if (!fit.has("findings")) {
            fit.map()
                    .put(
                            "findings",
                            fit.strings("warnings").stream()
                                    .map(ManifestUpgrade::finding)
                                    .toList());
        }
    }

    /** The only test was that on held-out time. */
    private static void addTestsAndBlends(List<JsonObject> quality, Matrix flags) {
        for (int a = 0; a < Math.min(quality.size(), flags.rows()); a++) {
            double[] row = flags.row(a);
            JsonObject component = quality.get(a);
            component.map().put("tested_on", component.has("p_value") ? "time" : null);
            component
                    .map()
                    .put(
                            "blends_with",
                            IntStream.range(0, row.length)
                                    .filter(b -> row[b] > 0)
                                    .boxed()
                                    .toList());
        }
    }

    private static Object oneRun(long samples) {
        Object run = Json.object("run", 0, "samples", samples, "start", 0, "condition", "");
        return Json.object(
                "sampling_rate",
                null,
                "options",
                Map.of(),
                "segments",
                List.of(run),
                "events",
                List.of(),
                "missing",
                List.of());
    }

    private static Object finding(String text) {
        return Json.object("code", "other", "text", text, "views", List.of(), "components", List.of());
    }
}
