package org.shica.internal.reduce;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.internal.settings.Settings;

/** Which views take part in a fit, with how many components, and what the user should know of that. */
record UsableViews(List<Spectrum> spectra, int components, List<String> warnings) {
    private static final int NAMED_CHANNELS = 5;

    static UsableViews of(List<Spectrum> all, Settings settings) {
        List<Spectrum> usable = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        int smallestRank = Settings.DEFAULT_COMPONENT_LIMIT;
        for (Spectrum spectrum : all) {
            if (spectrum.rank() > 0) {
                usable.add(spectrum);
                warnings.addAll(droppedChannels(spectrum.scaling()));
                smallestRank = Math.min(smallestRank, spectrum.rank());
            } else if (settings.skipBadViews()) {
                warnings.add(noSignal(spectrum) + " It was left out.");
            } else {
                throw new InvalidInputException(noSignal(spectrum) + " Remove it, or pass --skip-bad-views.");
            }
        }
        if (usable.size() < 2) {
            String which = usable.isEmpty()
                    ? "no view has"
                    : "only " + usable.get(0).scaling().info().name() + " has";
            throw new InvalidInputException("Shared ICA needs at least two views, and " + which
                    + " a signal. Give one recording for each subject, three or more if you can.");
        }
        int components = settings.components().orElse(smallestRank);
        for (Spectrum spectrum : usable) {
            requireRoom(spectrum, components);
            int channels = spectrum.scaling().kept().length;
            if (settings.components().isEmpty()
                    && spectrum.rank() < Math.min(channels, Settings.DEFAULT_COMPONENT_LIMIT)) {
                warnings.add(spectrum.scaling().info().name() + " has " + channels + " channels but rank "
                        + spectrum.rank() + ", as after an average reference or with an interpolated or repeated"
                        + " channel. That limits the number of components.");
            }
        }
        if (usable.size() == 2) {
            warnings.add("With two views the scale of each component, and so each view's noise, is not identifiable."
                    + " Add a third view if you can.");
        }
        return new UsableViews(usable, components, warnings);
    }

    static void requireRoom(Spectrum spectrum, int components) {
        ChannelScaling scaling = spectrum.scaling();
        String name = scaling.info().name();
        if (spectrum.rank() == 0) {
            throw new InvalidInputException(noSignal(spectrum) + " Give another recording.");
        }
        if (components >= scaling.degreesOfFreedom()) {
            throw new InvalidInputException(name + " has "
                    + scaling.statistics().observed() + " samples, too few for "
                    + components + " components: any views would then seem to share everything. Lower --components"
                    + " far below the number of samples, or check --layout.");
        }
        if (components > spectrum.rank()) {
            throw new InvalidInputException(name + " has rank " + spectrum.rank() + " ("
                    + scaling.info().channels()
                    + " channels), too low for " + components + " components. Pass --components " + spectrum.rank()
                    + " or fewer.");
        }
    }

    static List<String> droppedChannels(ChannelScaling scaling) {
        List<String> warnings = new ArrayList<>();
        describe(scaling.info(), scaling.statistics().flat(), "flat", warnings);
        describe(scaling.info(), scaling.statistics().empty(), "NaN throughout", warnings);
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
        return spectrum.scaling().info().name() + " has no signal: every channel is constant or NaN.";
    }
}
