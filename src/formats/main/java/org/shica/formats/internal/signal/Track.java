package org.shica.formats.internal.signal;

import java.util.List;

/**
 * The recordings of one view, before they are joined.
 *
 * @param name what messages and the model call the view
 * @param files the path of each recording
 * @param labels the label of each recording's run; empty if they have none
 * @param runs one for each file, and one for each run that counts as missing
 */
public record Track(String name, List<String> files, List<String> labels, List<Recording> runs) {
    /** Returns a copy with other recordings. */
    public Track with(List<Recording> newRuns) {
        return new Track(name, files, labels, newRuns);
    }
}
