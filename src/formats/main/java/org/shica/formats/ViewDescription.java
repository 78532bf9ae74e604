package org.shica.formats;

import java.io.Serializable;
import java.util.List;
import org.shica.formats.space.Projector;
import org.shica.formats.space.Space;

/**
 * What was read for one view, beyond its {@link org.shica.ViewInfo}.
 *
 * @param files the path of each run
 * @param format such as "npy" or "FIF raw"
 * @param layout such as "channels-by-samples" or "4 epochs of 64 samples"
 * @param storedType such as "float32" or "text"
 * @param samplingRate in Hz; NaN if unknown
 * @param unit of the values, such as "V"; several are separated by commas; empty if unknown
 * @param projectors those that its first run stores, over the view's channels; the applied ones are active
 */
public record ViewDescription(
        String name,
        List<String> files,
        String format,
        String layout,
        String storedType,
        double samplingRate,
        String unit,
        Space space,
        List<Projector> projectors)
        implements Serializable {
    /** Describes a view without projectors. */
    public ViewDescription(
            String name,
            List<String> files,
            String format,
            String layout,
            String storedType,
            double samplingRate,
            String unit,
            Space space) {
        this(name, files, format, layout, storedType, samplingRate, unit, space, List.of());
    }
}
