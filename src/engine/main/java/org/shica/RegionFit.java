package org.shica;

import java.util.Optional;

/** The outcome for one region of {@link Shica#fitEach}: a model, or the reason why there is none. */
public interface RegionFit {
    /** Returns the region's position among those given. */
    int index();

    /** Returns the region. */
    Region region();

    /** Returns the model, whose channels are the region's in their order, unless the fit failed. */
    Optional<SharedModel> model();

    /** Returns why the fit failed, if it did. */
    Optional<ShicaException> failure();

    /** Returns the region's channels of every view. They can be read until the caller's function returns. */
    Views views();

    /**
     * Returns the highest {@linkplain ComponentQuality#heldOutCorrelation held-out correlation} among the components, or
     * NaN if the fit failed or did not check its components.
     */
    default double agreement() {
        return model().stream()
                .flatMap(model -> model.diagnostics().componentQuality().stream())
                .mapToDouble(ComponentQuality::heldOutCorrelation)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }
}
