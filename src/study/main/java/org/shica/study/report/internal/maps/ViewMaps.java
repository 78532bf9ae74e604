package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.shica.Finding;
import org.shica.SharedModel;
import org.shica.Timeline;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.formats.ViewDescription;
import org.shica.formats.space.Space;
import org.shica.study.report.internal.page.Unit;
import org.shica.study.report.internal.page.Words;

/**
 * A model's views, joined with what their files say. Maps are fetched one view at a time, since they may be large.
 *
 * @param descriptions one for each view that was given to the fit, or none
 * @param channelTypes likewise
 * @param anatomy a volume to show under the maps in the first view's space, in place of the model's means; or nothing
 */
public record ViewMaps(
        SharedModel model, List<ViewDescription> descriptions, List<List<String>> channelTypes, double[] anatomy) {
    private static final int ANATOMY_SAMPLES = 16;

    /** Takes the underlay from the model's means. */
    public ViewMaps(SharedModel model, List<ViewDescription> descriptions, List<List<String>> channelTypes) {
        this(model, descriptions, channelTypes, new double[0]);
    }

    /**
     * Puts what is known of some recordings at the positions that their views had in the fit. Those of views that it
     * skipped are never looked at.
     *
     * @param inputs for each of the model's views, its recording's position
     */
    public static <T> List<T> asAtFit(SharedModel model, List<T> given, int[] inputs) {
        if (given.isEmpty()) {
            return given;
        }
        List<T> placed =
                new ArrayList<>(Collections.nCopies(model.inputIndex(model.views() - 1) + 1, given.get(inputs[0])));
        for (int i = 0; i < inputs.length; i++) {
            placed.set(model.inputIndex(i), given.get(inputs[i]));
        }
        return placed;
    }

    /** Cleaning leaves means of 0, so then the underlay comes from the first volumes of a recording as it was read. */
    public ViewMaps withAnatomyOf(ViewSource raw) {
        if (!(space(0) instanceof Space.Voxels)
                || model.diagnostics().findings().stream().noneMatch(found -> found.code() == Finding.Code.CLEANED)) {
            return this;
        }
        int samples = (int) Math.min(raw.info().runs().get(0), ANATOMY_SAMPLES);
        double[] volumes = new double[raw.info().channels() * samples];
        try (ViewReader reader = raw.open()) {
            reader.read(0, raw.info().channels(), 0, samples, volumes, 0, samples);
        }
        double[] mean = new double[raw.info().channels()];
        Arrays.setAll(
                mean,
                voxel -> Arrays.stream(volumes, voxel * samples, (voxel + 1) * samples)
                        .filter(Double::isFinite)
                        .average()
                        .orElse(0));
        return new ViewMaps(model, descriptions, channelTypes, mean);
    }

    /** Returns one of the model's views. */
    public SpatialMaps of(int view) {
        List<String> types = channelTypes.isEmpty() ? List.of() : channelTypes.get(model.inputIndex(view));
        boolean underlaid = anatomy.length > 0 && GroupChannels.alike(space(0), space(view));
        String unit = descriptions.isEmpty()
                ? ""
                : descriptions.get(model.inputIndex(view)).unit();
        return new SpatialMaps(
                space(view),
                types,
                model.mixing(view),
                underlaid ? anatomy : model.mean(view),
                unit.isEmpty() ? Unit.ARBITRARY : unit);
    }

    /** Returns the views' names without the folder and ending that they share. */
    public List<String> shortNames() {
        List<String> names = new ArrayList<>();
        for (int i = 0; i < model.views(); i++) {
            names.add(model.viewName(i));
        }
        return Words.shortNames(names);
    }

    /** Returns the times of the samples, at the rate that the files state if the model knows none. */
    public Timeline timeline() {
        Timeline timeline = model.diagnostics().timeline();
        return timeline.hasRate() || descriptions.isEmpty()
                ? timeline
                : timeline.withSamplingRate(
                        descriptions.get(model.inputIndex(0)).samplingRate());
    }

    private Space space(int view) {
        return descriptions.isEmpty()
                ? new Space.Channels(model.channels(view), model.channelNames(view), new double[0][])
                : descriptions.get(model.inputIndex(view)).space();
    }
}
