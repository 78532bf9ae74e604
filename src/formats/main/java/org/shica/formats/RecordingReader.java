package org.shica.formats;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.shica.Resources;
import org.shica.formats.internal.bids.BidsChannels;
import org.shica.formats.internal.eeg.BrainVisionFile;
import org.shica.formats.internal.eeg.EdfFile;
import org.shica.formats.internal.eeg.EeglabFile;
import org.shica.formats.internal.eeg.FifFile;
import org.shica.formats.internal.hdf5.Hdf5File;
import org.shica.formats.internal.mri.GiftiFile;
import org.shica.formats.internal.mri.NiftiFile;
import org.shica.formats.internal.numpy.NumpyFile;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.HeldView;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.internal.text.TextTables;
import org.shica.internal.arithmetic.runtime.Workers;

/** Hands each file to the reader of its format. A reader's classes load only when a file needs them. */
final class RecordingReader {
    private final ReadOptions options;
    private final ArrayViews arrays;
    private final TextTables tables;
    private final Predicate<Channel> wanted;
    private final ReadWarnings remarks;

    RecordingReader(ReadOptions options, boolean alone, Predicate<Channel> wanted, ReadWarnings remarks) {
        this.wanted = wanted;
        this.options = options;
        this.arrays = new ArrayViews(options, alone, remarks);
        this.tables = new TextTables(
                options.layout().orElse(null) != Layout.CHANNELS_BY_SAMPLES, options.find(ReadOptions.HEADER), remarks);
        this.remarks = remarks;
    }

    /** Parses the tables among files that will be asked for, on as many threads as the options allow. */
    void readAhead(List<Path> files) {
        tables.readAhead(
                files.stream()
                        .filter(file -> held(file).isEmpty() && formatOf(file) == FileFormat.TEXT)
                        .toList(),
                new Workers(Resources.defaults().threads(options.threads())));
    }

    /** Returns one recording for each view in the file. */
    List<Recording> read(Path file) {
        List<Recording> recordings = byFormat(file).stream()
                .map(recording -> BidsChannels.apply(file, recording, remarks))
                .toList();
        if (recordings.get(0).origin().storedType().equals("float16")) {
            remarks.warn(
                    file,
                    "is in half precision, whose rounding can hide a loss of rank. Keep option 'components' below the"
                            + " rank that you expect.");
        }
        return recordings;
    }

    private Optional<Function<ReadWarnings, Recording>> held(Path file) {
        return options.find(HeldView.STUDY).orElse(List.of()).stream()
                .flatMap(view -> Stream.ofNullable(view.held().get(file)))
                .findFirst();
    }

    private static FileFormat formatOf(Path file) {
        return FileFormat.of(file).orElse(FileFormat.TEXT);
    }

    private List<Recording> byFormat(Path file) {
        Optional<Function<ReadWarnings, Recording>> held = held(file);
        if (held.isPresent()) {
            return List.of(held.get().apply(remarks));
        }
        return switch (formatOf(file)) {
            case NPY -> arrays.of(file, StoredFormat.NPY, List.of(NumpyFile.array(file)));
            case NPZ -> arrays.of(file, StoredFormat.NPZ, NumpyFile.arrays(file));
            case TEXT -> List.of(text(file));
            case MAT -> arrays.ofMat(file);
            case HDF5 -> arrays.of(file, StoredFormat.HDF5, Hdf5File.arrays(file, arrays::wants, remarks));
            case NIFTI -> List.of(NiftiFile.read(file));
            case GIFTI -> List.of(GiftiFile.read(file));
            case FIF -> List.of(FifFile.read(file, options.averages().orElse(null), remarks));
            case EDF -> List.of(EdfFile.read(file, wanted, remarks));
            case BRAINVISION -> List.of(BrainVisionFile.read(file, remarks));
            case EEGLAB -> List.of(EeglabFile.read(file, remarks));
        };
    }

    private Recording text(Path file) {
        Recording recording = tables.read(file);
        boolean transposed = options.layout().isEmpty()
                && Layout.SAMPLES_BY_CHANNELS.confirmed(
                                file, recording.channelCount(), recording.samples(), options, remarks)
                        == Layout.CHANNELS_BY_SAMPLES;
        return transposed ? new TextTables(false, options.find(ReadOptions.HEADER), remarks).read(file) : recording;
    }
}
