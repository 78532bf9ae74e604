package org.shica.formats;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** The kinds of file that are read, by the ending of their names. */
enum FileFormat {
    NPY("npy npy.gz"),
    NPZ("npz"),
    TEXT("csv tsv txt 1d dat tab asc csv.gz tsv.gz txt.gz"),
    MAT("mat"),
    HDF5("h5 hdf5 hdf he5 nc nc4"),
    NIFTI("nii nii.gz"),
    GIFTI("gii gii.gz"),
    FIF("fif fif.gz"),
    EDF("edf bdf"),
    BRAINVISION("vhdr"),
    EEGLAB("set");

    private final String extensions;

    FileFormat(String extensions) {
        this.extensions = extensions;
    }

    static Optional<FileFormat> of(Path file) {
        String name = nameOf(file).toLowerCase(Locale.ROOT);
        for (FileFormat format : values()) {
            for (String extension : format.extensions.split(" ", -1)) {
                if (name.endsWith("." + extension)) {
                    return Optional.of(format);
                }
            }
        }
        return Optional.empty();
    }

    static String nameOf(Path file) {
        Path name = file.getFileName();
        return (name == null ? file : name).toString();
    }
}
