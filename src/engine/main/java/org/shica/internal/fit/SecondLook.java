package org.shica.internal.fit;

import java.util.Optional;
import org.shica.internal.data.clean.Cleaning;
import org.shica.internal.data.clean.Spikes;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.plan.CleaningPreset;
import org.shica.internal.plan.Settings;
import org.shica.internal.plan.SpikeRule;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.ViewReduction;

/** Reads again the views in which the reduction's read saw signs of an artefact, and no others. */
final class SecondLook {
    private SecondLook() {}

    /**
     * Returns the settings with which the fit must start again, if there are artefacts to take out.
     *
     * @param raw the views before cleaning
     * @param given the settings before cleaning was written to them
     */
    static Optional<Settings> at(Reduced reduced, Executors raw, Settings given) {
        if (given.find(Settings.SPIKES).isPresent()
                || given.find(Settings.CLEAN).equals(Optional.of(CleaningPreset.NONE))) {
            return Optional.empty();
        }
        int[] suspects = reduced.views().stream()
                .filter(view -> Spikes.suspected(view.info(), view.statistics()))
                .mapToInt(ViewReduction::inputIndex)
                .toArray();
        if (suspects.length == 0) {
            return Optional.empty();
        }
        Settings dropping = given.with(Settings.SPIKES, SpikeRule.DROP);
        Cleaning cleaning = Cleaning.chosen(dropping, raw.infos());
        boolean found = raw.only(suspects).through(cleaning::apply).infos().stream()
                .anyMatch(view -> !view.artefacts().isEmpty());
        return found ? Optional.of(dropping) : Optional.empty();
    }
}
