package org.shica.study.report.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.internal.trust.Trust;
import org.shica.study.report.internal.maps.MapGallery;
import org.shica.study.report.internal.sources.SourceSummaries.Summary;

/** Looks for the gravest reason to doubt each component. */
record Scrutiny(FitFacts fit, List<Summary> summaries, MapGallery atlas) {
    private static final double RELIABLE = 0.5;
    private static final double SHARED = 0.2;

    /** Just above the variance at which a fit holds a noise that heads for 0. */
    private static final double NOISELESS = 2e-6;

    /** Returns one entry for each component. */
    List<Optional<Doubt>> doubts() {
        List<Optional<Doubt>> doubts = new ArrayList<>();
        for (int a = 0; a < fit.components(); a++) {
            doubts.add(doubtAbout(a));
        }
        return doubts;
    }

    /** Returns the agreement that unrelated white noise reaches. */
    double whiteChance() {
        return Agreement.chance(
                fit.views(), fit.components(), (double) fit.diagnostics().samples());
    }

    /** Returns the agreement that unrelated signals with a component's spectrum can reach. */
    double slowChance(int component) {
        double independent = summaries.get(component).spectrum().flatness()
                * fit.diagnostics().samples();
        return Agreement.chance(fit.views(), fit.components(), independent);
    }

    private Optional<Doubt> doubtAbout(int component) {
        Agreement agreement = Agreement.on(fit, component);
        boolean reliable = agreement.reliability() >= RELIABLE;
        if (agreement.strength() <= whiteChance()) {
            return Optional.of(Doubt.CHANCE);
        } else if (reliable && agreement.reliabilityOfRest() < SHARED) {
            return Optional.of(Doubt.ONE_VIEW);
        } else if (mayBeSlowChance(component, agreement)) {
            return Optional.of(Doubt.SLOW);
        } else if (isInFlaggedPair(component)) {
            return Optional.of(Doubt.MIXED);
        } else if (isUnstable(component)) {
            return Optional.of(Doubt.UNSTABLE);
        } else if (copiesAView(component)) {
            return Optional.of(Doubt.COPIED);
        }
        return reliable ? Optional.empty() : Optional.of(Doubt.NOISY);
    }

    /** The bound is cautious, so it gives way to the fit's own test, and to maps that agree between subjects. */
    private boolean mayBeSlowChance(int component, Agreement agreement) {
        return component < summaries.size()
                && fit.table("component_test").isEmpty()
                && agreement.strength() <= slowChance(component)
                && !atlas.agreeBeyondChance(component);
    }

    private boolean isUnstable(int component) {
        Optional<double[][]> stability = fit.table("stability");
        return stability.isPresent() && stability.get()[0][component] < Trust.MIN_STABLE;
    }

    private boolean isInFlaggedPair(int component) {
        Optional<double[][]> flagged = fit.table("pair_flagged");
        for (int other = 0; flagged.isPresent() && other < fit.components(); other++) {
            if (flagged.get()[component][other] != 0) {
                return true;
            }
        }
        return false;
    }

    private boolean copiesAView(int component) {
        for (double[] view : fit.noiseVariance()) {
            if (fit.modelsNoise() && view[component] < NOISELESS) {
                return true;
            }
        }
        return false;
    }
}
