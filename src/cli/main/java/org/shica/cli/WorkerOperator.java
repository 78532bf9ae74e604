package org.shica.cli;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.cli.internal.worker.Call;
import org.shica.formats.ModelFile;
import org.shica.formats.Projectors;
import org.shica.formats.ReadOptions;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.npy.Npy;
import org.shica.internal.data.ChannelNames;
import org.shica.internal.model.ViewMatching;
import org.shica.internal.plan.Phrases;
import org.shica.internal.plan.Settings;

/** Gives Python one subject's filters and the way back, for it to apply to MNE's objects where they lie. */
final class WorkerOperator {
    private WorkerOperator() {}

    static Map<String, @Nullable Object> write(Call call) {
        SharedModel model = ModelFile.load(call.file("model"));
        JsonObject request = call.request();
        int view = request.has("name") ? named(model, request.string("name")) : (int) request.integer("view");
        Npy.write(call.file("filters"), model.filters(view));
        Npy.write(call.file("back"), model.backProjection(view, call.indices("components")));
        List<String> given = ChannelNames.canonical(request.strings("channels"));
        Settings settings = Settings.of(model.settings());
        return Json.object(
                "names", model.channelNames(view),
                "places",
                        ChannelNames.canonical(model.channelNames(view)).stream()
                                .map(given::indexOf)
                                .toList(),
                "applies_projectors",
                        WorkerOptions.of(call)
                                        .reading()
                                        .asInFitOf(model)
                                        .find(ReadOptions.PROJECTORS)
                                        .orElseThrow()
                                == Projectors.APPLY,
                "high_pass", settings.find(Settings.HIGH_PASS).orElse(null),
                "low_pass", settings.find(Settings.LOW_PASS).orElse(null));
    }

    private static int named(SharedModel model, String name) {
        List<String> known =
                IntStream.range(0, model.views()).mapToObj(model::viewName).toList();
        return ViewMatching.byNames(known, List.of(name))
                .orElseThrow(() -> new InvalidInputException("The model has no subject " + name + ": its subjects are "
                        + Phrases.listed(known) + ". Give one of these names, or a number from 0."))[0];
    }
}
