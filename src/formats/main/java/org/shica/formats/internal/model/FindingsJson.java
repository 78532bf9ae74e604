package org.shica.formats.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shica.ComponentQuality;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Finding;
import org.shica.Option;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;

/** Findings and the quality of components, as the model's manifest and fit.json both hold them. */
public final class FindingsJson {
    private FindingsJson() {}

    public static Map<String, @Nullable Object> of(Finding finding) {
        return Json.object(
                "code",
                Option.format(finding.code()),
                "severity",
                Option.format(finding.severity()),
                "text",
                finding.text(),
                "views",
                finding.views(),
                "components",
                finding.components());
    }

    public static Map<String, @Nullable Object> of(ComponentQuality quality) {
        return Json.object(
                "verdict",
                Option.format(quality.verdict()),
                "tested_on",
                quality.testedOn() == TestedOn.NOTHING ? null : Option.format(quality.testedOn()),
                "p_value",
                quality.pValue(),
                "held_out_correlation",
                quality.heldOutCorrelation(),
                "reliability",
                quality.reliability(),
                "blends_with",
                quality.blendsWith(),
                "doubts",
                quality.doubts().stream().map(Option::format).toList());
    }

    static List<Finding> findings(JsonObject fit) {
        return fit.objects("findings").stream()
                .map(entry -> new Finding(
                        code(entry.string("code")),
                        entry.string("text"),
                        indices(entry, "views"),
                        indices(entry, "components")))
                .toList();
    }

    static List<ComponentQuality> quality(JsonObject fit) {
        return fit.objects("component_quality").stream()
                .map(entry -> new ComponentQuality(
                        constant(
                                ComponentQuality.Verdict.values(),
                                entry.string("verdict"),
                                ComponentQuality.Verdict.DOUBTFUL),
                        entry.strings("doubts").stream().map(FindingsJson::code).toList(),
                        entry.number("p_value"),
                        entry.number("held_out_correlation"),
                        entry.number("reliability"),
                        entry.has("tested_on")
                                ? constant(TestedOn.values(), entry.string("tested_on"), TestedOn.NOTHING)
                                : TestedOn.NOTHING,
                        indices(entry, "blends_with")))
                .toList();
    }

    private static Finding.Code code(String word) {
        return constant(Finding.Code.values(), word, Finding.Code.OTHER);
    }

    /** A later release may know more words. */
    private static <E> E constant(E[] known, String word, E otherwise) {
        return Arrays.stream(known)
                .filter(one -> Option.format(one).equals(word))
                .findFirst()
                .orElse(otherwise);
    }

    private static List<Integer> indices(JsonObject entry, String key) {
        return Arrays.stream(entry.integers(key)).boxed().toList();
    }
}
