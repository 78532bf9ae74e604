package org.shica.study.output;

import java.util.List;
import org.shica.formats.MapFile;
import org.shica.formats.OutputFolder;
import org.shica.study.report.internal.maps.GroupMaps;
import org.shica.study.report.internal.maps.SpatialMaps;
import org.shica.study.report.internal.maps.ViewMaps;

/** Writes maps/0_sub-01 and so on, one file for each view, and maps/group if their channels correspond. */
final class MapFiles {
    static final String FOLDER = "maps";

    private static final int MAX_NAME_LENGTH = 100;

    private MapFiles() {}

    static void write(OutputFolder out, ViewMaps views) {
        List<String> names = views.shortNames();
        for (int i = 0; i < names.size(); i++) {
            write(out, i + "_" + asFileName(names.get(i)), views.of(i));
        }
        GroupMaps group = new GroupMaps(views);
        if (group.members() == names.size()) {
            write(out, "group", group.mean());
        }
    }

    private static void write(OutputFolder out, String stem, SpatialMaps maps) {
        MapFile.write(out.file(FOLDER + "/" + stem), maps.space(), maps.weights());
    }

    /** Keeps to what every file system and locale takes. The index in front keeps the names apart. */
    private static String asFileName(String name) {
        String plain = name.replaceAll("[^A-Za-z0-9_-]+", "_").replaceAll("^_|_$", "");
        return plain.substring(0, Math.min(plain.length(), MAX_NAME_LENGTH));
    }
}
