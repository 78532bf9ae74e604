package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.List;
import org.shica.SharedModel;
import org.shica.formats.ViewDescription;
import org.shica.formats.space.Space;
import org.shica.study.report.internal.page.Words;

/**
 * A model's views, joined with what their files say. Maps are fetched one view at a time, since they may be large.
 *
 * @param descriptions one for each view that was given to the fit, or none
 * @param channelTypes likewise
 */
public record ViewMaps(SharedModel model, List<ViewDescription> descriptions, List<List<String>> channelTypes) {
    /** Returns one of the model's views. */
    public SpatialMaps of(int view) {
        List<String> types = channelTypes.isEmpty() ? List.of() : channelTypes.get(model.inputIndex(view));
        return new SpatialMaps(space(view), types, model.mixing(view), model.mean(view));
    }

    /** Returns the views' names without the folder and ending that they share. */
    public List<String> shortNames() {
        List<String> names = new ArrayList<>();
        for (int i = 0; i < model.views(); i++) {
            names.add(model.viewName(i));
        }
        return Words.shortNames(names);
    }

    /** Returns the samples per second, or NaN if the files do not say. */
    public double samplingRate() {
        return descriptions.isEmpty()
                ? Double.NaN
                : descriptions.get(model.inputIndex(0)).samplingRate();
    }

    private Space space(int view) {
        return descriptions.isEmpty()
                ? new Space.Channels(model.channels(view), model.channelNames(view), new double[0][])
                : descriptions.get(model.inputIndex(view)).space();
    }
}
