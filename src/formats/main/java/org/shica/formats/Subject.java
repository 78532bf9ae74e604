package org.shica.formats;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.formats.internal.region.Hemispheres;
import org.shica.formats.space.Space;

/**
 * The files of one view, or one file that holds several views.
 *
 * @param name what messages and the model call the view
 * @param files the path of each run, in order, with a right hemisphere after its left one
 * @param runs the label of each run, such as its number; empty if they have none
 * @param mask the voxels that the study's own brain masks leave this subject; null unless the mask is "auto"
 */
public record Subject(String name, List<String> files, List<String> runs, Space.@Nullable Voxels mask)
        implements Serializable {
    /** Refuses a subject without files. */
    public Subject {
        files = List.copyOf(files);
        runs = List.copyOf(runs);
        if (files.isEmpty()) {
            throw new InvalidInputException(name + " has no files. Give it at least one.");
        }
    }

    /** Describes a subject without a mask of its own. */
    public Subject(String name, List<String> files, List<String> runs) {
        this(name, files, runs, null);
    }

    /** Describes a subject whose runs have no labels. */
    public Subject(String name, List<String> files) {
        this(name, files, List.of());
    }

    /** Returns the files as paths. */
    public List<Path> paths() {
        return files.stream().map(Path::of).toList();
    }

    List<List<Path>> filesByRun() {
        return Hemispheres.pair(paths());
    }

    Subject within(Space.Voxels voxels) {
        return new Subject(name, files, runs, voxels);
    }
}
