package org.shica.formats;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.eeg.FifMaps;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.mri.BrainMaps;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.internal.text.TableWriter;
import org.shica.formats.space.Space;

/** Writes a view's spatial maps in the space of its input: NIfTI, CIFTI, GIFTI, FIF, or else a CSV table. */
public final class MapFile {
    private MapFile() {}

    /** Returns the ending of the file for this space, such as ".nii.gz". */
    public static String extension(Space space) {
        if (space instanceof Space.Cifti cifti) {
            return BrainMaps.isParcellated(cifti) ? ".pscalar.nii" : ".dscalar.nii";
        }
        boolean onSurface = space instanceof Space.Surface || space instanceof Space.Hemispheres;
        return space instanceof Space.Voxels ? ".nii.gz" : onSurface ? ".func.gii" : ".csv";
    }

    /**
     * Creates or replaces a file, and returns its path. Two hemispheres make two files, whose stems end in "_hemi-L" and
     * "_hemi-R", and the left one's is returned. The table of an atlas's regions has a NIfTI image beside it.
     *
     * @param stem the path without its {@linkplain #extension extension}
     * @param maps channels × components, as {@link org.shica.SharedModel#mixing} returns them
     */
    public static Path write(Path stem, Space space, double[][] maps) {
        Path file = stem.resolveSibling(stem.getFileName() + extension(space));
        requireFit(file, space, maps);
        if (space instanceof Space.Hemispheres both) {
            int border = both.left().count();
            write(
                    stem.resolveSibling(stem.getFileName() + "_hemi-R"),
                    both.right(),
                    Arrays.copyOfRange(maps, border, maps.length));
            return write(stem.resolveSibling(stem.getFileName() + "_hemi-L"), both.left(), Arrays.copyOf(maps, border));
        } else if (space instanceof Space.Regions regions) {
            write(
                    stem,
                    regions.voxels(),
                    Arrays.stream(regions.regionOfVoxel())
                            .mapToObj(region -> maps[region])
                            .toArray(double[][]::new));
        }
        List<String> names = componentNames(maps[0].length);
        if (file.toString().endsWith(".csv")) {
            TableWriter.write(file, table -> fill(table, space.names(), maps, names));
            return file;
        }
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            if (space instanceof Space.Voxels voxels) {
                BrainMaps.nifti(out, voxels, maps);
            } else if (space instanceof Space.Cifti cifti) {
                BrainMaps.cifti(out, cifti, maps, names);
            } else if (space instanceof Space.Surface surface) {
                BrainMaps.gifti(out, surface, maps, names);
            }
        } catch (IOException e) {
            throw Failures.writing(file, e);
        } catch (UncheckedIOException e) {
            throw Failures.writing(file, e);
        }
        return file;
    }

    /**
     * Creates or replaces an evoked FIF file, with component a at a seconds, and returns its path. Its sensors are those
     * of the view's first run, whose file is read again. Nothing is written for a view that is not from FIF, or whose
     * channels were given other names than its file has.
     *
     * @param stem the path without "-ave.fif"
     * @param maps channels × components
     */
    public static Optional<Path> writeEvoked(Path stem, ViewDescription view, double[][] maps) {
        Path file = stem.resolveSibling(stem.getFileName() + "-ave.fif");
        requireFit(file, view.space(), maps);
        Optional<byte[]> evoked =
                fifOf(view).flatMap(source -> FifMaps.of(source, view.space().names(), view.projectors(), maps));
        try {
            return evoked.isEmpty() ? Optional.empty() : Optional.of(Files.write(file, evoked.get()));
        } catch (IOException e) {
            throw Failures.writing(file, e);
        }
    }

    /** Returns the file of a view's first run, if that is FIF. */
    public static Optional<Path> fifOf(ViewDescription view) {
        boolean fif = Arrays.stream(StoredFormat.values())
                .anyMatch(format -> format.isFif() && format.label().equals(view.format()));
        return view.files().stream().filter(file -> fif).findFirst().map(Path::of);
    }

    private static void requireFit(Path file, Space space, double[][] maps) {
        if (maps.length != space.count()) {
            throw new InvalidInputException(file + " needs maps of " + space.count() + " channels, but they have "
                    + maps.length + ". Give the space of the view that they belong to.");
        }
    }

    static List<String> componentNames(int count) {
        return IntStream.range(0, count)
                .mapToObj(component -> "component_" + component)
                .toList();
    }

    private static void fill(TableWriter table, List<String> channels, double[][] maps, List<String> components) {
        table.row(Stream.concat(Stream.of("channel"), components.stream()).toList());
        for (int c = 0; c < maps.length; c++) {
            List<Object> row = new ArrayList<>();
            row.add(channels.isEmpty() ? Integer.toString(c) : channels.get(c));
            Arrays.stream(maps[c]).forEach(row::add);
            table.row(row);
        }
    }
}
