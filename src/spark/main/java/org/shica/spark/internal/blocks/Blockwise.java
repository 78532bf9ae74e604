package org.shica.spark.internal.blocks;

import java.util.List;
import java.util.Map;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.ViewModel;

/** Models for one block at a time. */
public final class Blockwise {
    private Blockwise() {}

    /**
     * Returns a model of these views whose result for a sample does not depend on the block that it is in: it centres
     * with the views' means, never with a run's own.
     */
    public static ModelState model(ModelState whole, List<ViewModel> views) {
        return new ModelState(views, views.size(), whole.priors(), false, Map.of(), whole.diagnostics());
    }
}
