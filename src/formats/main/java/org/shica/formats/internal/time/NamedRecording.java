package org.shica.formats.internal.time;

import org.shica.Timeline;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Timing;

/** One view's recording of a run, and the file that messages name. */
record NamedRecording(String file, Recording recording) {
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
