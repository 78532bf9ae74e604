package org.shica.cli;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.cli.internal.worker.Call;
import org.shica.formats.MapFile;
import org.shica.formats.ModelFile;
import org.shica.formats.ModelSpaces;
import org.shica.formats.Study;
import org.shica.formats.ViewDescription;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.model.FileOrigin;
import org.shica.formats.npy.Npy;
import org.shica.formats.space.Space;
import org.shica.study.report.internal.maps.GroupMaps;
import org.shica.study.report.internal.maps.SpatialMaps;
import org.shica.study.report.internal.maps.ViewMaps;

/** Gives Python a model's maps, and what it needs to place them. */
final class WorkerMaps {
    private WorkerMaps() {}

    /** Writes a view's maps or the group's: as an image in the call's folder, or else as weights of named channels. */
    static Map<String, @Nullable Object> write(Call call) {
        SharedModel model = ModelFile.load(call.file("model"));
        ViewMaps views = new ViewMaps(model, descriptions(model), List.of());
        int view = call.request().has("view") ? (int) call.request().integer("view") : 0;
        SpatialMaps maps = call.request().has("view") ? views.of(view) : mean(views);
        if (maps.space() instanceof Space.Channels channels) {
            Npy.write(call.file("weights"), maps.weights());
            String projectors = FileOrigin.of(model, view).reading().get("projectors");
            return Json.object("names", channels.names(), "projected", "apply".equals(projectors));
        }
        return Json.object("image", image(call, maps.space(), maps.weights()));
    }

    static String image(Call call, Space space, double[][] weights) {
        return MapFile.write(Path.of(call.request().string("folder"), "maps"), space, weights)
                .toString();
    }

    /**
     * Returns what a model file lacks, by each view's name: its FIF file, if any, and the type and position of each sensor
     * that no earlier view has.
     */
    static Map<String, @Nullable Object> sensors(Study study) {
        Map<String, @Nullable Object> views = Json.object();
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < study.sources().size(); i++) {
            ViewDescription view = study.descriptions().get(i);
            List<String> types = study.sources().get(i).info().channelTypes();
            Map<String, @Nullable Object> sensors = Json.object();
            if (view.space() instanceof Space.Channels channels) {
                for (int c = 0; c < Math.min(types.size(), channels.names().size()); c++) {
                    double[] position = channels.positions().length > 0 ? channels.positions()[c] : null;
                    if (seen.add(channels.names().get(c))) {
                        sensors.put(channels.names().get(c), Json.object("type", types.get(c), "position", position));
                    }
                }
            }
            String fif = MapFile.fifOf(view)
                    .map(file -> file.toAbsolutePath().toString())
                    .orElse(null);
            views.putIfAbsent(view.name(), Json.object("fif", fif, "channels", sensors));
        }
        return views;
    }

    private static SpatialMaps mean(ViewMaps views) {
        GroupMaps group = new GroupMaps(views);
        if (group.members() < views.model().views()) {
            throw new InvalidInputException(
                    "The subjects' channels do not correspond, so the group has no maps. Choose one with option"
                            + " 'view'.");
        }
        return group.mean();
    }

    private static List<ViewDescription> descriptions(SharedModel model) {
        List<Space> saved = ModelSpaces.of(model).spaces();
        List<ViewDescription> ofViews = IntStream.range(0, model.views())
                .mapToObj(i -> saved.get(i) instanceof Space.Channels
                        ? new Space.Channels(model.channels(i), model.channelNames(i), new double[0][])
                        : saved.get(i))
                .map(space -> new ViewDescription("", List.of(), "", "", "", Double.NaN, "", space))
                .toList();
        return ViewMaps.asAtFit(
                model, ofViews, IntStream.range(0, model.views()).toArray());
    }
}
