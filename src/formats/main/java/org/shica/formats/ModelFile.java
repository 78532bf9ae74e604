package org.shica.formats;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.formats.internal.io.WholeFile;
import org.shica.formats.internal.model.ModelArchive;
import org.shica.formats.internal.model.ModelWriter;
import org.shica.formats.npy.Npy;

/**
 * Saves a model as an npz file that {@code numpy.load} opens without pickle, and loads it bit for bit. The same model
 * always gives the same bytes, so the seconds that its fit took are not saved.
 */
public final class ModelFile {
    /** The file's name in a folder of results. */
    public static final String NAME = "model.npz";

    private static final String SOURCES = "sources.npy";
    private static final long MAX_EMBEDDED_BYTES = 64 << 20;

    private ModelFile() {}

    /** Returns whether training sources of this shape are small enough to be saved inside the model file. */
    public static boolean embeds(int components, long samples) {
        return components * samples * Double.BYTES <= MAX_EMBEDDED_BYTES;
    }

    /** Creates or replaces a file, whole or not at all. */
    public static void save(Path file, SharedModel model) {
        write(file, model, new double[0][]);
    }

    /** Saves the model with its training sources, p × n, which adding a view needs, if it {@link #embeds} them. */
    public static void save(Path file, SharedModel model, double[][] trainingSources) {
        requireShape(
                "The training sources",
                trainingSources,
                model.components(),
                model.diagnostics().samples());
        write(file, model, embeds(model.components(), trainingSources[0].length) ? trainingSources : new double[0][]);
    }

    /** Loads a model from its file, or from the folder that holds {@value #NAME}. */
    public static SharedModel load(Path fileOrFolder) {
        return new ModelArchive(locate(fileOrFolder)).model();
    }

    /** Returns the training sources, p × n: those inside the model file, or else the sources.npy beside it. */
    public static double[][] trainingSources(Path fileOrFolder) {
        Path file = locate(fileOrFolder);
        ModelArchive archive = new ModelArchive(file);
        Path beside = file.resolveSibling(SOURCES);
        if (!archive.hasSources() && !Files.exists(beside)) {
            throw new InvalidInputException(file + " does not hold the training sources, and there is no " + SOURCES
                    + " beside it. Put the one that the fit wrote in the same folder.");
        }
        double[][] sources =
                archive.hasSources() ? archive.sources() : Npy.read(beside).matrix();
        requireShape(beside, sources, archive.components(), archive.samples());
        return sources;
    }

    private static void write(Path file, SharedModel model, double[][] sources) {
        WholeFile.write(file, partial -> ModelWriter.write(partial, model, sources));
    }

    private static Path locate(Path fileOrFolder) {
        Path file = Files.isDirectory(fileOrFolder) ? fileOrFolder.resolve(NAME) : fileOrFolder;
        if (!Files.exists(file)) {
            throw new InvalidInputException(
                    file + " does not exist. Give the " + NAME + " that a fit wrote, or its folder.");
        }
        return file;
    }

    private static void requireShape(Object what, double[][] sources, int components, long samples) {
        int length = sources.length == 0 ? 0 : sources[0].length;
        if (sources.length != components || Arrays.stream(sources).anyMatch(row -> row.length != samples)) {
            throw new InvalidInputException(
                    what + ": the shape is " + sources.length + " x " + length + ", but the model was fitted with "
                            + components + " components and " + samples + " samples. Give the sources of that fit.");
        }
    }
}
