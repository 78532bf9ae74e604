package org.shica.formats;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.formats.internal.bids.BidsName;
import org.shica.formats.internal.model.FileOrigin;
import org.shica.formats.internal.signal.Reordered;
import org.shica.formats.internal.signal.Track;
import org.shica.formats.space.Space;
import org.shica.internal.data.ChannelNames;
import org.shica.internal.model.ViewMatching;

/**
 * Where the channels of a model's views lie. {@link ReadOptions#asInFitOf} applies their masks and atlases to
 * new files, and {@link #require} refuses files that lie elsewhere.
 *
 * @param names those of the model's views
 * @param spaces one for each; plain channels where the model holds none
 * @param channelNames for each, those that it has
 * @param runs the lengths of the fit's runs
 */
public record ModelSpaces(List<String> names, List<Space> spaces, List<List<String>> channelNames, List<Long> runs)
        implements Serializable {
    /** No model. */
    static final ModelSpaces NONE = new ModelSpaces(List.of(), List.of(), List.of(), List.of());

    /** Copies the lists. */
    public ModelSpaces {
        names = List.copyOf(names);
        spaces = List.copyOf(spaces);
        channelNames = List.copyOf(channelNames);
        runs = List.copyOf(runs);
    }

    /** Returns those that a model holds. */
    public static ModelSpaces of(SharedModel model) {
        return new ModelSpaces(
                IntStream.range(0, model.views()).mapToObj(model::viewName).toList(),
                IntStream.range(0, model.views())
                        .mapToObj(i -> FileOrigin.of(model, i).space())
                        .toList(),
                IntStream.range(0, model.views()).mapToObj(model::channelNames).toList(),
                model.diagnostics().timeline().runs());
    }

    /** Refuses a new subject whose whole volume would join views that have a mask or an atlas. */
    public void requireSelected(ViewDescription added) {
        if (selectsVoxels() && added.space() instanceof Space.Voxels voxels && !voxels.isMasked()) {
            throw new InvalidInputException(
                    added.name() + " lies on another grid than the model's subjects, so their mask or atlas cannot be"
                            + " applied to it. Resample it, or give its own with option 'mask' or option"
                            + " 'atlas'.");
        }
    }

    /** Refuses a recording whose channels do not lie where those of one of the model's views did. */
    public void require(int view, ViewDescription given) {
        String fitted = BidsName.of(names.get(view)).get(BidsName.SPACE);
        String own = BidsName.of(given.name()).get(BidsName.SPACE);
        Optional<String> difference = own.isEmpty() || fitted.isEmpty() || own.equals(fitted)
                ? given.space().difference(spaces.get(view))
                : Optional.of("it is in the space " + own + ", not " + fitted);
        if (difference.isPresent()) {
            throw new InvalidInputException(given.name() + " does not lie where subject " + view + " of the model ("
                    + names.get(view) + ") did: " + difference.get() + ". Give recordings in the space of the fit; the"
                    + " model applies its own mask and atlas, so leave out option 'mask' and option 'atlas'.");
        }
    }

    /** Returns whether some view has a mask or an atlas. */
    boolean selectsVoxels() {
        return spaces.stream()
                .anyMatch(space ->
                        space instanceof Space.Regions || (space instanceof Space.Voxels voxels && voxels.isMasked()));
    }

    /** Returns how many of a recording's two lengths are the model's: from 0 to 2. */
    int agreement(long channels, long samples) {
        boolean fitted =
                runs.contains(samples) || runs.stream().mapToLong(run -> run).sum() == samples;
        return (spaces.stream().anyMatch(space -> space.count() == channels) ? 1 : 0) + (fitted ? 1 : 0);
    }

    /**
     * Returns views with their channels in the order that their subjects had in the fit. Where the subject is not plain,
     * that takes one order in all the model's views.
     */
    List<Track> inOrderOfFit(List<Track> views) {
        if (channelNames.stream().allMatch(List::isEmpty)) {
            return views;
        }
        boolean oneOrder = channelNames.stream()
                        .distinct()
                        .map(ChannelNames::canonical)
                        .distinct()
                        .count()
                == 1;
        int[] places = oneOrder
                ? new int[views.size()]
                : ViewMatching.byNames(names, views.stream().map(Track::name).toList())
                        .orElseGet(() -> IntStream.range(0, views.size())
                                .map(k -> views.size() == names.size() ? k : -1)
                                .toArray());
        return IntStream.range(0, views.size())
                .mapToObj(k -> places[k] < 0
                        ? views.get(k)
                        : views.get(k)
                                .with(views.get(k).runs().stream()
                                        .map(run -> Reordered.like(channelNames.get(places[k]), run))
                                        .toList()))
                .toList();
    }

    /** Returns the voxels or regions for a subject on a grid: its own view's, or else the first view's on that grid. */
    Optional<Space> onGrid(String subject, Space.Voxels grid) {
        IntStream own = ViewMatching.byNames(names, List.of(subject)).stream().flatMapToInt(IntStream::of);
        return IntStream.concat(own, IntStream.range(0, spaces.size()))
                .mapToObj(spaces::get)
                .filter(space -> space.volume().filter(grid::sameGrid).isPresent())
                .findFirst();
    }
}
