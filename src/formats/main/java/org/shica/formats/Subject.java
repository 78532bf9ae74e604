package org.shica.formats;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import org.shica.InvalidInputException;

/**
 * The files of one view, or one file that holds several views.
 *
 * @param name what messages and the model call the view
 * @param files the path of each run, in order
 * @param runs the label of each run, such as its number; empty if they have none
 */
public record Subject(String name, List<String> files, List<String> runs) implements Serializable {
    /** Refuses a subject without files. */
    public Subject {
        files = List.copyOf(files);
        runs = List.copyOf(runs);
        if (files.isEmpty()) {
            throw new InvalidInputException(name + " has no files. Give it at least one.");
        }
    }

    /** Describes a subject whose runs have no labels. */
    public Subject(String name, List<String> files) {
        this(name, files, List.of());
    }

    /** Returns the files as paths. */
    public List<Path> paths() {
        return files.stream().map(Path::of).toList();
    }
}
