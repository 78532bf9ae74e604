package org.shica.internal.reduction;

import java.util.List;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.plan.Settings;

/** A way to bring each view down from its channels to p whitened rows. Stateless. */
public interface Reducer {
    /** With this many views, solvers do without the joint covariance. */
    int MANY_VIEWS = 64;

    /** Returns its name in a sentence, with the source to cite. */
    String title();

    /**
     * Reduces views of equal length.
     *
     * @param secondOrder whether the method needs nothing but the covariance, so that one pass may serve
     */
    Reduced reduce(List<ViewSource> views, Settings settings, boolean secondOrder, Workers workers);

    /** Reduces one more view of a fitted study, given that study's sources, p × n. */
    Reduced reduceNew(ViewSource view, Matrix sources, Settings settings, Workers workers);
}
