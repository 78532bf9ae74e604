package org.shica.study.report.internal.fit;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.Diagnostics;
import org.shica.Evidence;
import org.shica.Option;
import org.shica.SharedModel;
import org.shica.internal.methods.Method;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.Delays;

/** What the sections ask of a model, fetched once. */
final class FitFacts {

    private final SharedModel model;
    private final List<String> viewNames;
    private final double[][] noiseVariance;
    private final ComponentSummary summary;

    FitFacts(SharedModel model, List<String> viewNames) {
        this.model = model;
        this.viewNames = viewNames;
        noiseVariance = model.noiseVariance();
        summary = new ComponentSummary(model);
    }

    ComponentSummary summary() {
        return summary;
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

    /** Returns the short names of some views, given by their positions among the inputs. */
    List<String> namesOf(List<Integer> inputs) {
        return IntStream.range(0, views())
                .filter(i -> inputs.contains(model.inputIndex(i)))
                .mapToObj(viewNames::get)
                .toList();
    }

    /** Returns m × p, which the caller must not change. */
    double[][] noiseVariance() {
        return noiseVariance;
    }

    Optional<Delays> delays() {
        return Delays.of(model);
    }

    Diagnostics diagnostics() {
        return model.diagnostics();
    }

    Settings settings() {
        return Settings.of(model.settings());
    }

    Method method() {
        return Methods.of(settings());
    }

    /** Returns whether the method models each view's noise. For the others it is the residual about the views' mean. */
    boolean modelsNoise() {
        return method().offers().contains(Option.Need.NOISE_MODEL);
    }

    /** Returns whether the components were tested. */
    boolean isChecked() {
        return diagnostics().componentQuality().stream().anyMatch(quality -> !Double.isNaN(quality.pValue()));
    }

    /** Returns a table of the diagnostics, if the fit made it and it has numbers. */
    Optional<double[][]> table(Evidence name) {
        return diagnostics().evidence(name).filter(table -> table.length > 0 && table[0].length > 0);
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
