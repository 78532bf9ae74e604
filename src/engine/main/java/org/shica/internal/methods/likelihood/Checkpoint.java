package org.shica.internal.methods.likelihood;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.shica.InvalidInputException;
import org.shica.ResourceException;
import org.shica.internal.arithmetic.linalg.CurvatureMemory;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.methods.secondorder.Loadings;

/**
 * A file of solver states, which is replaced whole or not at all.
 *
 * @param settings the options of the fit, as text
 * @param signature numbers that depend on all of the data, but not on where the data are kept
 */
public record Checkpoint(Path file, String settings, double[] signature) {
    private static final String FORMAT = "shica checkpoint 3";

    /** The same data may round a little differently when they are kept elsewhere. */
    private static final double TOLERANCE = 1e-9;

    /** Refuses, before the work that it is to protect, a file that cannot be written. */
    public static void requirePlace(Path file) {
        Path folder = file.toAbsolutePath().resolveSibling("");
        if (Files.isDirectory(file) || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new InvalidInputException("The checkpoint " + file + " cannot be written. Name a file in a folder"
                    + " that exists and that you may write to.");
        }
    }

    /** Returns the saved states, none if there is no file, and refuses a file from another fit. */
    List<SolverState> load() {
        if (!Files.exists(file)) {
            return List.of();
        }
        CRC32 checksum = new CRC32();
        try (DataInputStream in = new DataInputStream(
                new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file)), checksum))) {
            if (!in.readUTF().equals(FORMAT)) {
                throw new IOException("it is no checkpoint of this version");
            }
            String savedSettings = in.readUTF();
            double[] savedSignature = readDoubles(in);
            List<SolverState> states = new ArrayList<>();
            for (int count = in.readInt(); states.size() < count; ) {
                states.add(readState(in));
            }
            if (checksum.getValue() != in.readLong()) {
                throw new IOException("its checksum is wrong");
            }
            if (!savedSettings.equals(settings) || !matches(savedSignature)) {
                throw refusal("was made "
                        + (savedSettings.equals(settings)
                                ? "from other data"
                                : "with other settings, " + savedSettings));
            }
            return states;
        } catch (IOException | IllegalArgumentException e) {
            throw refusal("cannot be read (" + e + ")");
        }
    }

    void save(List<SolverState> states) {
        CRC32 checksum = new CRC32();
        try {
            try (FileOutputStream stream = new FileOutputStream(staging().toFile())) {
                DataOutputStream out =
                        new DataOutputStream(new CheckedOutputStream(new BufferedOutputStream(stream), checksum));
                out.writeUTF(FORMAT);
                out.writeUTF(settings);
                writeDoubles(out, signature);
                out.writeInt(states.size());
                for (SolverState state : states) {
                    writeState(out, state);
                }
                out.writeLong(checksum.getValue());
                out.flush();
                stream.getFD().sync();
            }
            Files.move(staging(), file, ATOMIC_MOVE);
        } catch (IOException e) {
            throw new ResourceException(
                    "The checkpoint " + file + " cannot be written (" + e
                            + "). Free some space, or name another place.",
                    e);
        }
    }

    void delete() {
        try {
            Files.deleteIfExists(staging());
            Files.deleteIfExists(file);
        } catch (IOException e) {
            System.getLogger("org.shica")
                    .log(
                            System.Logger.Level.WARNING,
                            "The checkpoint " + file + " is no longer needed, but cannot be deleted: " + e);
        }
    }

    private Path staging() {
        return file.resolveSibling(file.getFileName() + ".part");
    }

    private boolean matches(double[] saved) {
        boolean same = saved.length == signature.length;
        for (int k = 0; same && k < saved.length; k++) {
            same = Math.abs(saved[k] - signature[k]) <= TOLERANCE * (1 + Math.abs(signature[k]));
        }
        return same;
    }

    private InvalidInputException refusal(String cause) {
        return new InvalidInputException("The checkpoint " + file + " " + cause
                + ". Delete it to start afresh, or repeat the fit that made it.");
    }

    private static void writeState(DataOutputStream out, SolverState state) throws IOException {
        Loadings point = state.point();
        out.writeUTF(state.status().name());
        out.writeInt(point.components());
        writeDoubles(out, point.angles().data());
        writeDoubles(out, Matrix.sideBySide(point.unmixing()).data());

        writeDoubles(out, state.losses());
        out.writeInt(state.memory().vectors().size());
        for (double[] vector : state.memory().vectors()) {
            writeDoubles(out, vector);
        }
    }

    private SolverState readState(DataInputStream in) throws IOException {
        SolverState.Status status = SolverState.Status.valueOf(in.readUTF());
        int p = Math.max(1, in.readInt());
        double[] angles = readDoubles(in);
        Matrix[] unmixing = new Matrix[angles.length / p];
        Matrix joined = new Matrix(p, angles.length, readDoubles(in));
        for (int i = 0; i < unmixing.length; i++) {
            unmixing[i] = joined.block(0, i * p, p, p);
        }

        double[] losses = readDoubles(in);
        List<double[]> memory = new ArrayList<>();
        for (int count = in.readInt(); memory.size() < count; ) {
            memory.add(readDoubles(in));
        }
        Loadings point = new Loadings(unmixing, new Matrix(unmixing.length, p, angles));
        return new SolverState(point, losses, new CurvatureMemory(memory), status);
    }

    private static void writeDoubles(DataOutputStream out, double[] values) throws IOException {
        out.writeInt(values.length);
        for (double value : values) {
            out.writeDouble(value);
        }
    }

    private double[] readDoubles(DataInputStream in) throws IOException {
        int length = in.readInt();
        if (length < 0 || length > Files.size(file) / Double.BYTES) {
            throw new IOException("it claims more than it holds");
        }
        double[] values = new double[length];
        for (int k = 0; k < length; k++) {
            values[k] = in.readDouble();
        }
        return values;
    }
}
