package org.shica.internal.reduce;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.internal.settings.Settings;

/** Which views take part in a fit, with how many components, and what the user should know of that. */
record Admission(List<Spectrum> spectra, int components, List<String> warnings) {
    private static final int NAMED_CHANNELS = 5;

    static Admission of(List<Spectrum> all, Settings settings) {
        List<Spectrum> admitted = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        int smallestRank = Settings.DEFAULT_COMPONENT_LIMIT;
        for (Spectrum spectrum : all) {
            if (spectrum.rank() > 0) {
                admitted.add(spectrum);
                warnings.addAll(droppedChannels(spectrum.survey()));
                smallestRank = Math.min(smallestRank, spectrum.rank());
            } else if (settings.skipBadViews()) {
                warnings.add(noSignal(spectrum) + " It was left out.");
            } else {
                throw new InvalidInputException(noSignal(spectrum) + " Remove it, or pass --skip-bad-views.");
            }
        }
        if (admitted.size() < 2) {
            String which = admitted.isEmpty()
                    ? "no view has"
                    : "only " + admitted.get(0).survey().info().name() + " has";
            throw new InvalidInputException("Shared ICA needs at least two views, and " + which
                    + " a signal. Give one recording for each subject, three or more if you can.");
        }
        int components = settings.components().orElse(smallestRank);
        for (Spectrum spectrum : admitted) {
            requireRoom(spectrum, components);
            int channels = spectrum.survey().kept().length;
            if (settings.components().isEmpty()
                    && spectrum.rank() < Math.min(channels, Settings.DEFAULT_COMPONENT_LIMIT)) {
                warnings.add(spectrum.survey().info().name() + " has " + channels + " channels but rank "
                        + spectrum.rank() + ", as after an average reference or with an interpolated or repeated"
                        + " channel. That limits the number of components.");
            }
        }
        if (admitted.size() == 2) {
            warnings.add("With two views the scale of each component, and so each view's noise, is not identifiable."
                    + " Add a third view if you can.");
        }
        return new Admission(admitted, components, warnings);
    }

    static void requireRoom(Spectrum spectrum, int components) {
        Survey survey = spectrum.survey();
        String name = survey.info().name();
        if (spectrum.rank() == 0) {
            throw new InvalidInputException(noSignal(spectrum) + " Give another recording.");
        }
        if (components >= survey.degreesOfFreedom()) {
            throw new InvalidInputException(name + " has " + survey.statistics().observed() + " samples, too few for "
                    + components + " components: any views would then seem to share everything. Lower --components"
                    + " far below the number of samples, or check --layout.");
        }
        if (components > spectrum.rank()) {
            throw new InvalidInputException(name + " has rank " + spectrum.rank() + " ("
                    + survey.info().channels()
                    + " channels), too low for " + components + " components. Pass --components " + spectrum.rank()
                    + " or fewer.");
        }
    }

    static List<String> droppedChannels(Survey survey) {
        List<String> warnings = new ArrayList<>();
        describe(survey.info(), survey.statistics().flat(), "flat", warnings);
        describe(survey.info(), survey.statistics().empty(), "NaN throughout", warnings);
        return warnings;
    }

    private static void describe(ViewInfo info, BitSet channels, String fault, List<String> warnings) {
        if (channels.isEmpty()) {
            return;
        }
        int count = channels.cardinality();
        String names = channels.stream()
                .limit(NAMED_CHANNELS)
                .mapToObj(info::describeChannel)
                .collect(Collectors.joining(", "));
        String more = count > NAMED_CHANNELS ? " and " + (count - NAMED_CHANNELS) + " more" : "";
        warnings.add(info.name() + ": " + names + more + (count == 1 ? " is " : " are ") + fault + ", so "
                + (count == 1 ? "it was" : "they were") + " dropped, with zeros in the maps.");
    }

    private static String noSignal(Spectrum spectrum) {
        return spectrum.survey().info().name() + " has no signal: every channel is constant or NaN.";
    }
}
