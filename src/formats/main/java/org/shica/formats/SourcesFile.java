package org.shica.formats;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.commons.io.function.Uncheck;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.ViewReader;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.matlab.Mat5Header;
import org.shica.formats.internal.numpy.NumpyFile;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.StoredArray;
import org.shica.formats.internal.signal.Values;
import org.shica.formats.internal.text.TableWriter;

/** Converts an npy file of sources, p × n, block by block and without loss. */
public final class SourcesFile {
    private static final int BLOCK = 4096;

    private SourcesFile() {}

    /** Writes a table with a header, a row for each sample and a column for each component. */
    public static void toCsv(Path npy, Path csv) {
        Signal sources = open(npy);
        TableWriter.write(csv, table -> {
            table.row(MapFile.componentNames(sources.channels()));
            forEachSample(
                    sources, sample -> table.row(Arrays.stream(sample).boxed().toList()));
        });
    }

    /** Writes each sample's time in seconds, run from 1, epoch within the run from 0, and condition. */
    public static void timesToCsv(Timeline timeline, Path file) {
        TableWriter.write(file, table -> {
            table.row("time", "run", "epoch", "condition");
            int run = -1;
            int epoch = 0;
            for (Timeline.Segment segment : timeline.segments()) {
                epoch = segment.run() == run ? epoch + 1 : 0;
                run = segment.run();
                for (long t = 0; t < segment.samples(); t++) {
                    String time = timeline.hasRate()
                            ? BigDecimal.valueOf(Math.round(timeline.time(segment, t) * 1e6), 6)
                                    .stripTrailingZeros()
                                    .toPlainString()
                            : "";
                    table.row(time, run + 1, epoch, segment.condition());
                }
            }
        });
    }

    /** Writes a MAT file of version 5 with the variable {@code sources}, p × n, which must be under 2 GB. */
    public static void toMat(Path npy, Path mat) {
        Signal sources = open(npy);
        byte[] header = Mat5Header.of("sources", sources.channels(), sources.samples());
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(mat), 1 << 16)) {
            out.write(header);
            forEachSample(
                    sources,
                    sample -> Uncheck.run(() ->
                            out.write(Values.encode(sample, 0, sample.length).array())));
        } catch (IOException e) {
            throw Failures.writing(mat, e);
        } catch (UncheckedIOException e) {
            throw Failures.writing(mat, e);
        }
    }

    private static Signal open(Path npy) {
        StoredArray array = NumpyFile.array(npy);
        if (array.shape().length != 2) {
            throw new InvalidInputException(
                    npy + " has the shape " + array.describeShape() + ". Give components by samples.");
        }
        return array.signal(0, false);
    }

    private static void forEachSample(Signal sources, Consumer<double[]> action) {
        double[] sample = new double[sources.channels()];
        double[] block = new double[Math.multiplyExact(sample.length, BLOCK)];
        try (ViewReader reader = sources.open()) {
            for (long first = 0; first < sources.samples(); first += BLOCK) {
                int count = (int) Math.min(BLOCK, sources.samples() - first);
                reader.read(0, sample.length, first, count, block, 0, count);
                for (int t = 0; t < count; t++) {
                    for (int a = 0; a < sample.length; a++) {
                        sample[a] = block[a * count + t];
                    }
                    action.accept(sample);
                }
            }
        }
    }
}
