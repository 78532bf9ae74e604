package org.shica.internal.fit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.shica.InvalidInputException;
import org.shica.NumericalException;
import org.shica.Region;
import org.shica.RegionFit;
import org.shica.ResourceException;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.ShicaException;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.ChannelNames;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;

/** Many fits of one study, each to some of its channels, and each on one thread. */
public final class RegionFits {
    private static final long MIN_MEMORY = 16L << 20;

    private record Outcome(
            int index, Region region, Optional<SharedModel> model, Optional<ShicaException> failure, Views views)
            implements RegionFit {}

    private RegionFits() {}

    public static <T> List<T> of(
            Views views, List<Region> regions, Settings settings, Resources resources, Function<RegionFit, T> summary) {
        // What would fail in every region fails once, before anything is read.
        Methods.resolved(settings);
        views.samples();
        BitSet channels = channelsOf(regions, views);

        Workers workers = new Workers(resources);
        Resources own = forOneThread(resources);
        List<T> results = new ArrayList<>(Collections.nCopies(regions.size(), null));
        try (RegionChannels store = new RegionChannels(views.sources(), channels, workers)) {
            workers.forEach("Fitting regions", regions.size(), (index, slot) -> {
                Region region = regions.get(index);
                try (Views part = Views.of(store.select(region.channels()))) {
                    results.set(index, summary.apply(fit(index, region, part, settings, own)));
                }
            });
        }
        return Collections.unmodifiableList(results);
    }

    private static RegionFit fit(int index, Region region, Views part, Settings settings, Resources resources) {
        try {
            SharedModel model = Fit.of(part.sources(), settings, resources, Start.NOTHING);
            return new Outcome(index, region, Optional.of(model), Optional.empty(), part);
        } catch (InvalidInputException | NumericalException | ResourceException e) {
            return new Outcome(index, region, Optional.empty(), Optional.of(e), part);
        }
    }

    private static BitSet channelsOf(List<Region> regions, Views views) {
        BitSet channels = new BitSet();
        for (Region region : regions) {
            if (region.channels().length == 0) {
                throw new InvalidInputException("The region " + region.name() + " has no channels. Leave it out.");
            }
            for (int channel : region.channels()) {
                channels.set(channel);
            }
            for (ViewSource view : views.sources()) {
                if (channels.length() > view.info().channels()) {
                    throw new InvalidInputException(
                            "The region " + region.name() + " has channel " + (channels.length() - 1)
                                    + ", but " + view.info().name() + " has only "
                                    + view.info().channels()
                                    + " channels. Count them from 0.");
                }
            }
        }
        requireSameNames(channels, views);
        return channels;
    }

    /** Subjects who lack different bad channels count the later ones differently. */
    private static void requireSameNames(BitSet channels, Views views) {
        List<ViewInfo> named = views.sources().stream()
                .map(ViewSource::info)
                .filter(info -> !info.channelNames().isEmpty())
                .toList();
        for (ViewInfo view : named) {
            ViewInfo first = named.get(0);
            List<String> own = ChannelNames.canonical(view.channelNames());
            List<String> usual = ChannelNames.canonical(first.channelNames());
            channels.stream()
                    .filter(c -> !own.get(c).equals(usual.get(c)))
                    .findFirst()
                    .ifPresent(c -> {
                        throw new InvalidInputException("A region would take " + first.describeChannel(c) + " from "
                                + first.name() + ", but " + view.describeChannel(c) + " from " + view.name()
                                + ". Give every subject the same channels, as with option 'pick'.");
                    });
        }
    }

    private static Resources forOneThread(Resources all) {
        Thread caller = Thread.currentThread();
        Resources own = all.threads(1)
                .listener((stage, done, total) -> {})
                .cancelWhen(() -> all.cancelled() || caller.isInterrupted());
        return all.maxMemory().isEmpty()
                ? own
                : own.maxMemory(Math.max(MIN_MEMORY, all.maxMemory().getAsLong() / (2L * all.threads())));
    }
}
