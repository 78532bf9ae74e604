package org.shica.study.report.internal.sources;

/** Consecutive samples of one component: sample {@code first + t} is at {@code values[offset + t]}. */
record SampleWindow(double[] values, int offset, long first, int length) {
    long end() {
        return first + length;
    }

    /** Returns where a sample is in the array. */
    int indexOf(long sample) {
        return offset + (int) (sample - first);
    }

    /** Copies what this stretch holds of a window that begins at sample {@code start}. */
    void copyInto(double[] window, long start) {
        long from = Math.max(first, start);
        long to = Math.min(end(), start + window.length);
        if (from < to) {
            System.arraycopy(values, indexOf(from), window, (int) (from - start), (int) (to - from));
        }
    }
}
