package org.shica.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.ViewReader;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.matlab.Mat5Header;
import org.shica.formats.internal.numpy.NumpyFile;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.StoredArray;
import org.shica.formats.internal.signal.Values;

/** Converts an npy file of sources, p × n, block by block and without loss. */
public final class SourcesFile {
    private static final int BLOCK = 4096;

    private SourcesFile() {}

    /** Writes a table with a header, a row for each sample and a column for each component. */
    public static void toCsv(Path npy, Path csv) {
        Signal sources = open(npy);
        String header = String.join(",", MapFile.componentNames(sources.channels())) + "\n";
        convert(sources, csv, header.getBytes(US_ASCII), sample -> {
            StringBuilder row = new StringBuilder();
            for (double value : sample) {
                row.append(row.isEmpty() ? "" : ",").append(value);
            }
            return row.append('\n').toString().getBytes(US_ASCII);
        });
    }

    /** Writes each sample's time in seconds, run, epoch within the run, and condition: a row for each row of the sources. */
    public static void timesToCsv(Timeline timeline, Path file) {
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(file)) {
            csv.writeRecord("time", "run", "epoch", "condition");
            int run = -1;
            int epoch = 0;
            for (Timeline.Segment segment : timeline.segments()) {
                epoch = segment.run() == run ? epoch + 1 : 0;
                run = segment.run();
                String condition = MapFile.asText(segment.condition());
                for (long t = 0; t < segment.samples(); t++) {
                    String time = timeline.hasRate()
                            ? BigDecimal.valueOf(Math.round(timeline.time(segment, t) * 1e6), 6)
                                    .stripTrailingZeros()
                                    .toPlainString()
                            : "";
                    csv.writeRecord(time, Integer.toString(run), Integer.toString(epoch), condition);
                }
            }
        } catch (IOException e) {
            throw Failures.writing(file, e);
        } catch (UncheckedIOException e) {
            throw Failures.writing(file, e);
        }
    }

    /** Writes a MAT file of version 5 with the variable {@code sources}, p × n, which must be under 2 GB. */
    public static void toMat(Path npy, Path mat) {
        Signal sources = open(npy);
        byte[] header = Mat5Header.of("sources", sources.channels(), sources.samples());
        convert(
                sources,
                mat,
                header,
                sample -> Values.encode(sample, 0, sample.length).array());
    }

    private static Signal open(Path npy) {
        StoredArray array = NumpyFile.array(npy);
        if (array.shape().length != 2) {
            throw new InvalidInputException(
                    npy + " has the shape " + array.describeShape() + ". Give components by samples.");
        }
        return array.signal(0, false);
    }

    private static void convert(Signal sources, Path file, byte[] header, Function<double[], byte[]> encoder) {
        double[] sample = new double[sources.channels()];
        double[] block = new double[Math.multiplyExact(sample.length, BLOCK)];
        try (ViewReader reader = sources.open();
                OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
            out.write(header);
            for (long first = 0; first < sources.samples(); first += BLOCK) {
                int count = (int) Math.min(BLOCK, sources.samples() - first);
                reader.read(0, sample.length, first, count, block, 0, count);
                for (int t = 0; t < count; t++) {
                    for (int a = 0; a < sample.length; a++) {
                        sample[a] = block[a * count + t];
                    }
                    out.write(encoder.apply(sample));
                }
            }
        } catch (IOException e) {
            throw Failures.writing(file, e);
        }
    }
}
