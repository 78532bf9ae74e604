package org.shica.internal.reduction;

import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;

/** A way to bring each view down from its channels to p whitened rows. Stateless. */
public interface Reducer {
    /** Returns its name in a sentence, with the source to cite. */
    String title();

    /** Reduces views of equal length. */
    Reduced reduce(Executors views, Plan plan, Workers workers);

    /** Reduces one more view of a fitted study, given that study's sources, p × n. */
    Reduced reduceNew(ViewSource view, Matrix sources, Settings settings, Workers workers);
}
