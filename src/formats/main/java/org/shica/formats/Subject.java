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
 */
public record Subject(String name, List<String> files) implements Serializable {
    /** Refuses a subject without files. */
    public Subject {
        files = List.copyOf(files);
        if (files.isEmpty()) {
            throw new InvalidInputException(name + " has no files. Give it at least one.");
        }
    }

    /** Returns the files as paths. */
    public List<Path> paths() {
        return files.stream().map(Path::of).toList();
    }
}
