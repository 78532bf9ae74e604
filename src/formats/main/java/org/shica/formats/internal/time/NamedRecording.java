package org.shica.formats.internal.time;

import org.shica.Timeline;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Timing;

/**
 * One view's recording of a run, and the file that messages name.
 *
 * @param pace the seconds that its clock counts in a true one
 */
record NamedRecording(String file, Recording recording, double pace) {
    NamedRecording(String file, Recording recording) {
        this(file, recording, 1);
    }

    NamedRecording withPace(double measured) {
        return new NamedRecording(file, recording, measured);
    }

    /** Returns other samples of the file, whose clock is taken as right. */
    NamedRecording with(Recording changed) {
        return new NamedRecording(file, changed);
    }

    Timing timing() {
        return recording.timing();
    }

    Timeline timeline() {
        return recording.timeline();
    }
}
