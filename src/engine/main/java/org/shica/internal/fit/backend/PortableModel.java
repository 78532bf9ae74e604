package org.shica.internal.fit.backend;

import java.io.Serializable;
import java.util.Arrays;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;

/** A model that can be sent to another machine. */
public record PortableModel(ModelState state) implements Serializable {
    public static PortableModel of(SharedModel model) {
        return new PortableModel(FittedModel.stateOf(model));
    }

    public SharedModel open(Resources resources) {
        return new FittedModel(state, resources);
    }

    /** Returns how many views were given to the fit, skipped ones included. */
    public int inputViews() {
        return state.inputViews();
    }

    /** Returns a model of some of the views, whose result for a sample does not depend on the block that it is in. */
    public PortableModel blockwise(int[] views) {
        return new PortableModel(
                state.blockwise(Arrays.stream(views).mapToObj(state::view).toList()));
    }
}
