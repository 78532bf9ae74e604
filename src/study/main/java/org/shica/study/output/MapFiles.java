package org.shica.study.output;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.file.Path;
import java.util.List;
import org.shica.formats.MapFile;
import org.shica.formats.OutputFolder;
import org.shica.study.report.internal.maps.GroupMaps;
import org.shica.study.report.internal.maps.SpatialMaps;
import org.shica.study.report.internal.maps.ViewMaps;

/** Writes maps/0_sub-01 and so on, for each view, and maps/group if their channels correspond. */
final class MapFiles {
    static final String FOLDER = "maps";

    private static final int MAX_NAME_BYTES = 100;

    private MapFiles() {}

    static void write(OutputFolder out, ViewMaps views) {
        List<String> names = views.shortNames();
        for (int i = 0; i < names.size(); i++) {
            SpatialMaps maps = views.of(i);
            Path stem = write(out, stemOf(i, names.get(i)), maps);
            if (!views.descriptions().isEmpty()) {
                MapFile.writeEvoked(stem, views.descriptions().get(views.model().inputIndex(i)), maps.weights());
            }
        }
        GroupMaps group = new GroupMaps(views);
        if (group.members() == names.size()) {
            write(out, "group", group.mean());
        }
    }

    private static Path write(OutputFolder out, String name, SpatialMaps maps) {
        Path stem = out.file(FOLDER + "/" + name);
        MapFile.write(stem, maps.space(), maps.weights());
        return stem;
    }

    /** Keeps the letters and digits that file names can hold in this locale. The index keeps the names apart. */
    static String stemOf(int view, String name) {
        CharsetEncoder locale =
                Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8")).newEncoder();
        String others = locale.canEncode(name) ? "[^\\p{L}\\p{M}\\p{N}_-]+" : "[^A-Za-z0-9_-]+";
        CharBuffer plain = CharBuffer.wrap(name.replaceAll(others, "_").replaceAll("^_|_$", ""));
        locale.encode(plain, ByteBuffer.allocate(MAX_NAME_BYTES), true);
        return view + "_" + plain.flip();
    }
}
