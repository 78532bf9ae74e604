package org.shica.formats.internal.model;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;

/** Brings the manifest of any earlier release to the present form. Nothing else knows how they differ. */
final class ManifestUpgrade {
    /**
     * What a fit did when there was no such option yet. These are not the defaults, and never follow them. Every option
     * that release 1.0.0 lacks has an entry.
     */
    private static final Map<String, String> ABSENT_OPTIONS = new TreeMap<>(Map.of(
            "tie", "auto",
            "ridge", "auto",
            "precision", "double",
            "check-components", "false",
            "clean", "none",
            "detrend", "default",
            "high-pass", "default",
            "low-pass", "default",
            "confounds", "none",
            "censor", "default"));

    private ManifestUpgrade() {}

    /** Changes the manifest in place. */
    static void apply(JsonObject manifest) {
        ABSENT_OPTIONS.forEach(manifest.object("settings").map()::putIfAbsent);
        manifest.map().putIfAbsent(SavedSpaces.KEY, List.of());
        if (!manifest.has(TimeJson.KEY)) {
            manifest.map().put(TimeJson.KEY, oneRun(manifest.integer("samples")));
        }
        JsonObject fit = manifest.object("provenance");
        fit.map().putIfAbsent("plan", Map.of());
        fit.map().putIfAbsent("component_quality", List.of());
        if (!fit.has("findings")) {
            fit.map()
                    .put(
                            "findings",
                            fit.strings("warnings").stream()
                                    .map(ManifestUpgrade::finding)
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
