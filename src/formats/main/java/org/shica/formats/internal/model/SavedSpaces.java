package org.shica.formats.internal.model;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.internal.numpy.NpzWriter;
import org.shica.formats.space.Space;

/**
 * The views' spaces in a model file. Each distinct one is saved once, with the views that lie in it, and its lists of
 * voxels are arrays. Plain channels are not saved.
 */
final class SavedSpaces {
    static final String KEY = "spaces";

    private final List<Space> distinct = new ArrayList<>();
    private final List<List<Integer>> views = new ArrayList<>();

    SavedSpaces(List<Space> ofEachView) {
        for (int view = 0; view < ofEachView.size(); view++) {
            Space space = ofEachView.get(view);
            if (space instanceof Space.Channels) {
                continue;
            }
            int index = IntStream.range(0, distinct.size())
                    .filter(k -> space.difference(distinct.get(k)).isEmpty())
                    .findFirst()
                    .orElse(distinct.size());
            if (index == distinct.size()) {
                distinct.add(space);
                views.add(new ArrayList<>());
            }
            views.get(index).add(view);
        }
    }

    List<Map<String, @Nullable Object>> entries() {
        return IntStream.range(0, distinct.size())
                .mapToObj(k -> {
                    Map<String, @Nullable Object> entry = describe(distinct.get(k));
                    entry.put("views", views.get(k));
                    return entry;
                })
                .toList();
    }

    void addArrays(NpzWriter npz) throws IOException {
        for (int k = 0; k < distinct.size(); k++) {
            Space space = distinct.get(k);
            if (space.volume().isPresent()) {
                add(npz, "voxels_" + k, space.volume().get().indices());
            }
            if (space instanceof Space.Regions regions) {
                add(npz, "regions_" + k, regions.regionOfVoxel());
            }
        }
    }

    /** Takes each view's number of channels, and a function that reads an array by its key. */
    static List<Space> read(Object file, JsonObject manifest, int[] channels, Function<String, double[]> arrays) {
        List<Space> spaces = new ArrayList<>();
        Arrays.stream(channels).forEach(count -> spaces.add(Space.Channels.unnamed(count)));
        List<JsonObject> entries = manifest.objects(KEY);
        for (int k = 0; k < entries.size(); k++) {
            JsonObject entry = entries.get(k);
            Space space = switch (entry.string("kind")) {
                case "voxels" -> voxels(file, entry, arrays.apply("voxels_" + k));
                case "regions" -> regions(file, entry, arrays.apply("voxels_" + k), arrays.apply("regions_" + k));
                case "cifti" -> new Space.Cifti((int) entry.integer("count"), entry.string("xml"));
                case "surface" -> surface(entry);
                case "hemispheres" ->
                    new Space.Hemispheres(surface(entry.object("left")), surface(entry.object("right")));
                default -> throw Failures.damaged(file, "it has a space of an unknown kind");
            };
            for (int view : entry.integers("views")) {
                require(file, view >= 0 && view < channels.length && channels[view] == space.count());
                spaces.set(view, space);
            }
        }
        return spaces;
    }

    private static Map<String, @Nullable Object> describe(Space space) {
        if (space instanceof Space.Voxels voxels) {
            Map<String, @Nullable Object> entry = Json.object("kind", "voxels");
            entry.put("shape", Arrays.stream(voxels.shape()).boxed().toList());
            entry.put(
                    "affine",
                    Arrays.stream(voxels.affine())
                            .flatMapToDouble(Arrays::stream)
                            .boxed()
                            .toList());
            entry.put("affine_code", voxels.affineCode());
            entry.put("unit_code", voxels.unitCode());
            return entry;
        } else if (space instanceof Space.Regions regions) {
            Map<String, @Nullable Object> entry = describe(regions.voxels());
            entry.put("kind", "regions");
            entry.put("names", regions.names());
            return entry;
        } else if (space instanceof Space.Cifti cifti) {
            return Json.object("kind", "cifti", "count", cifti.count(), "xml", cifti.xml());
        } else if (space instanceof Space.Hemispheres both) {
            return Json.object("kind", "hemispheres", "left", describe(both.left()), "right", describe(both.right()));
        }
        return Json.object("kind", "surface", "count", space.count(), "structure", ((Space.Surface) space).structure());
    }

    private static Space.Voxels voxels(Object file, JsonObject entry, double[] listed) {
        int[] shape = entry.integers("shape");
        double[] flat = entry.numbers("affine");
        int[] indices = whole(listed);
        require(file, shape.length == 3 && flat.length == 16 && indices.length > 0);
        require(file, indices[indices.length - 1] < (long) shape[0] * shape[1] * shape[2]);
        require(file, IntStream.range(0, indices.length).allMatch(c -> indices[c] > (c == 0 ? -1 : indices[c - 1])));
        double[][] affine = new double[4][];
        Arrays.setAll(affine, row -> Arrays.copyOfRange(flat, 4 * row, 4 * row + 4));
        return new Space.Voxels(
                shape, affine, (int) entry.integer("affine_code"), indices, (int) entry.integer("unit_code"));
    }

    private static Space.Regions regions(Object file, JsonObject entry, double[] voxels, double[] regionOfVoxel) {
        List<String> names = entry.strings("names");
        require(file, regionOfVoxel.length == voxels.length);
        require(file, Arrays.stream(regionOfVoxel).allMatch(region -> region >= 0 && region < names.size()));
        return new Space.Regions(voxels(file, entry, voxels), whole(regionOfVoxel), names);
    }

    private static Space.Surface surface(JsonObject entry) {
        return new Space.Surface((int) entry.integer("count"), entry.string("structure"));
    }

    private static void add(NpzWriter npz, String key, int[] values) throws IOException {
        npz.add(
                key,
                new long[] {values.length},
                Arrays.stream(values).asDoubleStream().toArray());
    }

    private static int[] whole(double[] values) {
        return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
    }

    private static void require(Object file, boolean holds) {
        if (!holds) {
            throw Failures.damaged(file, "a space does not fit its grid or its views");
        }
    }
}
