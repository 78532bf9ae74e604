package org.shica.study.report.internal.fit;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.shica.Diagnostics;
import org.shica.SharedModel;
import org.shica.study.report.internal.page.Words;

/** What the sections ask of a model, fetched once. */
final class FitFacts {
    private static final Set<String> SHICA_METHODS = Set.of("ml", "j", "j-published");

    private final SharedModel model;
    private final List<String> viewNames;
    private final double[][] noiseVariance;

    FitFacts(SharedModel model, List<String> viewNames) {
        this.model = model;
        this.viewNames = viewNames;
        noiseVariance = model.noiseVariance();
    }

    int views() {
        return model.views();
    }

    int components() {
        return model.components();
    }

    List<String> viewNames() {
        return viewNames;
    }

    /** Returns m × p, which the caller must not change. */
    double[][] noiseVariance() {
        return noiseVariance;
    }

    Diagnostics diagnostics() {
        return model.diagnostics();
    }

    String setting(String name) {
        return model.settings().getOrDefault(name, "");
    }

    String methodName() {
        return Words.method(setting("method"));
    }

    /** Returns whether the method models each view's noise. For the others it is the residual about the views' mean. */
    boolean modelsNoise() {
        return SHICA_METHODS.contains(setting("method"));
    }

    /** Returns a table of the diagnostics, if the fit made it and it has numbers. */
    Optional<double[][]> table(String name) {
        Optional<double[][]> table = diagnostics().table(name);
        return table.isPresent() && table.get().length > 0 && table.get()[0].length > 0 ? table : Optional.empty();
    }

    /** Returns "6 channels", or "60 to 64 channels". */
    String channelRange() {
        int least = Integer.MAX_VALUE;
        int most = 0;
        for (int i = 0; i < views(); i++) {
            least = Math.min(least, model.channels(i));
            most = Math.max(most, model.channels(i));
        }
        return (least == most ? "" : least + " to ") + Words.count(most, "channel");
    }
}
