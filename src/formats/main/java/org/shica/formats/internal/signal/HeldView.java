package org.shica.formats.internal.signal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.shica.Option;

/**
 * A view whose runs another program may hold in memory. Such runs are picked, masked and lined up as files are.
 *
 * @param files for each run its path, or the name that stands for it in messages
 * @param held the runs that are in memory, by those names
 */
public record HeldView(String name, List<String> files, Map<Path, Function<ReadWarnings, Recording>> held) {
    /** Among the options for reading, it takes the place of a study's inputs. It is never written as text. */
    public static final Option<List<HeldView>> STUDY =
            Option.of("held-views", Option.Kind.LIST, "", "views in memory", text -> null, "");

    @Override
    public String toString() {
        return name;
    }
}
