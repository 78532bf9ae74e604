package org.shica.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.reduction.shared.ChannelLayout;

/**
 * What a model's views have in common on a new view's channels. Each is p × channels, at any scale, and 0 where the
 * channels correspond to none.
 */
record GroupFilters(Matrix filters, Matrix maps) {
    static GroupFilters of(ModelState state, ViewInfo added) {
        List<ViewInfo> infos = new ArrayList<>(List.of(added));
        state.views()
                .forEach(known -> infos.add(
                        ViewInfo.of(known.name(), known.mean().length, 1).withChannelNames(known.channelNames())));
        ChannelLayout layout = ChannelLayout.ofAll(infos);
        return new GroupFilters(
                layout.sumOnFirstView(
                        state.components(), i -> reliable(state.view(i - 1)).scaled(1 / length(state.view(i - 1)))),
                layout.sumOnFirstView(
                        state.components(),
                        i -> state.view(i - 1).mixing().transposed().scaled(length(state.view(i - 1)))));
    }

    boolean exist() {
        return Vectors.maxAbs(filters.data()) > 0;
    }

    /** A view's unmixing is largest where it is noisiest, so each row is weighed by its reliability. */
    private static Matrix reliable(ViewModel view) {
        return view.unmixing().scaledRows(Vectors.map(view.noiseVariance(), noise -> 1 / (1 + noise)));
    }

    /** Returns a measure of the inverse of a view's units, which may differ between views. */
    private static double length(ViewModel view) {
        double[] filters = reliable(view).data();
        return Math.sqrt(Vectors.dot(filters, filters));
    }
}
