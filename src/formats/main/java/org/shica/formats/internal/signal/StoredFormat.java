package org.shica.formats.internal.signal;

/** What a recording turned out to be stored as, which says what its events and triggers mean. */
public enum StoredFormat {
    NPY("npy"),
    NPZ("npz"),
    MAT("MAT"),
    HDF5("HDF5"),
    TEXT("text"),
    NIFTI_1("NIfTI-1"),
    NIFTI_2("NIfTI-2"),
    CIFTI("CIFTI"),
    GIFTI("GIFTI"),
    FIF_RAW("FIF raw"),
    FIF_EPOCHS("FIF epochs"),
    FIF_EVOKED("FIF evoked"),
    EDF("EDF"),
    BDF("BDF"),
    BRAINVISION("BrainVision"),
    EEGLAB("EEGLAB"),
    PYTHON("Python");

    private final String label;

    StoredFormat(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }

    public boolean isFif() {
        return this == FIF_RAW || this == FIF_EPOCHS || this == FIF_EVOKED;
    }

    /** Outside EEG and MEG, an event called "bad" or "boundary" is part of the stimulus. */
    public boolean annotatesGaps() {
        return isFif() || omitsPauses() || this == EDF || this == BDF || this == PYTHON;
    }

    /** Returns whether pauses are left out of the time that it counts, and its own files tell where. */
    public boolean omitsPauses() {
        return this == BRAINVISION || this == EEGLAB;
    }
}
