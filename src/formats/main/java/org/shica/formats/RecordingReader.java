package org.shica.formats;

import java.nio.file.Path;
import java.util.List;
import org.shica.InvalidInputException;
import org.shica.formats.internal.numpy.NumpyFile;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Remarks;
import org.shica.formats.internal.text.TextFile;

/** Hands each file to the reader of its format. A reader's classes load only when a file needs them. */
final class RecordingReader {
    private final ReadOptions options;
    private final ArrayViews arrays;
    private final Remarks remarks;

    RecordingReader(ReadOptions options, boolean alone, Remarks remarks) {
        this.options = options;
        this.arrays = new ArrayViews(options, alone, remarks);
        this.remarks = remarks;
    }

    /** Returns one recording for each view in the file. */
    List<Recording> read(Path file) {
        return switch (FileFormat.of(file).orElse(FileFormat.TEXT)) {
            case NPY -> arrays.of(file, "npy", List.of(NumpyFile.array(file)));
            case NPZ -> arrays.of(file, "npz", NumpyFile.arrays(file));
            case TEXT -> List.of(text(file));
            default -> throw new InvalidInputException(file + " is of a format that is not read. Save it as npy.");
        };
    }

    private Recording text(Path file) {
        Layout layout = options.layout().orElse(Layout.SAMPLES_BY_CHANNELS);
        Recording recording = TextFile.read(file, layout == Layout.SAMPLES_BY_CHANNELS, remarks);
        if (options.layout().isEmpty() && recording.channelCount() > recording.samples()) {
            throw layout.doubt(file, recording.channelCount(), recording.samples());
        }
        return recording;
    }
}
