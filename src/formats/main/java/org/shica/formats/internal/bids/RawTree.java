package org.shica.formats.internal.bids;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.shica.formats.internal.json.Json;

/** Finds the side files that a derivative leaves in the raw data set, as fMRIPrep does with events. */
public final class RawTree {
    private static final String DESCRIPTION = "dataset_description.json";

    /** Where BIDS's layouts keep the raw data set, from a derivative's root or from the folder above derivatives/. */
    private static final List<String> NESTED = List.of("sourcedata/raw", "sourcedata", "rawdata");

    private RawTree() {}

    /** Returns the side file that would apply to a recording if it lay in the raw data set. */
    public static Optional<Path> find(Path recording, String suffix, String extension) {
        Path file = recording.toAbsolutePath().normalize();
        String subject = "sub-" + BidsName.of(file).get(BidsName.SUBJECT);
        Path root = above(file, subject);
        if (root.equals(file)) {
            return Optional.empty();
        }
        Path inside = root.relativize(file);
        // The layout comes before the link, which is often a path inside a container.
        return Stream.concat(nearby(root).stream(), Stream.of(root).flatMap(RawTree::linked))
                .filter(Files::isDirectory)
                .map(raw -> Files.isDirectory(raw.resolve(inside).resolveSibling(""))
                        ? raw.resolve(inside)
                        : raw.resolve(String.valueOf(file.getFileName())))
                .flatMap(place -> Sidecars.find(place, suffix, extension).stream())
                .findFirst();
    }

    private static List<Path> nearby(Path root) {
        List<Path> places = new ArrayList<>();
        NESTED.forEach(name -> places.add(root.resolve(name)));
        Path study = above(root, "derivatives");
        if (!study.equals(root)) {
            places.add(study);
            NESTED.forEach(name -> places.add(study.resolve(name)));
        }
        return places;
    }

    private static Stream<Path> linked(Path root) {
        Path description = root.resolve(DESCRIPTION);
        if (Files.isRegularFile(description)
                && Json.read(description).map().get("DatasetLinks") instanceof Map<?, ?> links
                && links.get("raw") instanceof String link) {
            File raw = new File(link.replaceFirst("^file:(//)?", ""));
            return Stream.of(raw.isAbsolute() ? raw : new File(root.toFile(), raw.getPath()))
                    .filter(File::isDirectory)
                    .map(File::toPath);
        }
        return Stream.empty();
    }

    /** Returns the folder that holds the nearest one of this name on a path, or else the path. */
    private static Path above(Path path, String name) {
        for (Path folder = path; folder != null; folder = folder.getParent()) {
            Path parent = folder.getParent();
            if (parent != null && String.valueOf(folder.getFileName()).equals(name)) {
                return parent;
            }
        }
        return path;
    }
}
