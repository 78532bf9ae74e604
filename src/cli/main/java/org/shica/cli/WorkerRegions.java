package org.shica.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.Region;
import org.shica.RegionFit;
import org.shica.Views;
import org.shica.cli.internal.worker.Call;
import org.shica.formats.Study;
import org.shica.formats.ViewDescription;
import org.shica.formats.internal.json.Json;
import org.shica.formats.space.Space;
import org.shica.study.region.AtlasFits;
import org.shica.study.region.Searchlights;

/** Python's batch call: a fit to each label of an atlas, each searchlight, or each list of channels. */
final class WorkerRegions {
    private WorkerRegions() {}

    static Map<String, @Nullable Object> fit(Call call) {
        WorkerOptions options = WorkerOptions.of(call);
        Path atlas =
                call.request().has("atlas") ? call.locate(Path.of(call.request().string("atlas"))) : null;
        try (Study study = options.input(call, reading -> atlas == null ? reading : AtlasFits.reading(reading, atlas))
                        .open();
                Views views = call.views(study)) {
            Space space = commonSpace(study);
            boolean searchlights = call.request().has("radius");
            List<Region> regions = atlas != null
                    ? new AtlasFits(study, atlas).regions()
                    : searchlights ? searchlights(space, call.request().number("radius")) : listed(call, space);

            double[][] image = new double[space.count()][1];
            List<Map<String, @Nullable Object>> rows = options.method().fitEach(views, regions, fit -> {
                if (searchlights) {
                    image[fit.index()][0] = fit.agreement();
                }
                return row(fit);
            });
            for (int r = 0; !searchlights && r < rows.size(); r++) {
                double agreement = rows.get(r).get("held_out_correlation") instanceof Double found ? found : Double.NaN;
                Arrays.stream(regions.get(r).channels())
                        .filter(c -> c < image.length)
                        .forEach(c -> image[c][0] = agreement);
            }
            Map<String, @Nullable Object> result = Json.object(
                    "rows",
                            searchlights
                                    ? Arrays.stream(inPythonsOrder(space))
                                            .mapToObj(rows::get)
                                            .toList()
                                    : rows,
                    "image", space instanceof Space.Channels ? null : WorkerMaps.image(call, space, image));
            return WorkerModels.withFindings(result, WorkerModels.findings(call));
        }
    }

    private static Space commonSpace(Study study) {
        ViewDescription first = study.descriptions().get(0);
        for (ViewDescription view : study.descriptions()) {
            view.space().difference(first.space()).ifPresent(how -> {
                throw new InvalidInputException("Regions need the same channels in every subject, but " + view.name()
                        + " differs from " + first.name() + ": " + how + ". Give one option 'mask' for all.");
            });
        }
        return first.space();
    }

    private static List<Region> searchlights(Space space, double radius) {
        if (space instanceof Space.Voxels voxels) {
            return Searchlights.of(voxels, radius);
        }
        throw new InvalidInputException("Option 'radius' needs volumes. Give 4-D images, or each searchlight's channels"
                + " as option 'regions'.");
    }

    private static List<Region> listed(Call call, Space space) {
        int[] order = inPythonsOrder(space);
        return call.request().objects("regions").stream()
                .map(region -> new Region(
                        region.string("name"),
                        Arrays.stream(region.numbers("channels"))
                                .mapToInt(c -> c >= 0 && c < order.length ? order[(int) c] : (int) c)
                                .toArray()))
                .toList();
    }

    /** Returns the channels as Python counts them: voxels with z fastest, as nilearn does. */
    private static int[] inPythonsOrder(Space space) {
        IntStream channels = IntStream.range(0, space.count());
        if (!(space instanceof Space.Voxels voxels)) {
            return channels.toArray();
        }
        int[] shape = voxels.shape();
        return channels.boxed()
                .sorted(Comparator.<Integer>comparingInt(c -> voxels.indices()[c] % shape[0])
                        .thenComparingInt(c -> voxels.indices()[c] / shape[0] % shape[1]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static Map<String, @Nullable Object> row(RegionFit fit) {
        AtlasFits.Row row = AtlasFits.Row.of(fit.index(), fit);
        return Json.object(
                "name", row.name(),
                "channels", row.voxels(),
                "components", row.components().size(),
                "sound", row.sound(),
                "held_out_correlation", row.agreement(),
                "p_value", row.pValue(),
                "warnings", row.warnings().stream().map(Option::format).toList(),
                "error", row.error());
    }
}
