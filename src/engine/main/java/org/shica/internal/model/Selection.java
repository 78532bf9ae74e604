package org.shica.internal.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.data.AlignmentCheck;
import org.shica.internal.runtime.Memory;
import org.shica.internal.runtime.Owner;
import org.shica.internal.runtime.Workers;

/** New data, matched with the model's views and checked against them. */
record Selection(List<ViewModel> models, List<ViewSource> sources) {
    /** See {@link org.shica.SharedModel#transform(org.shica.Views, int...)} for what the data may hold. */
    static Selection of(ModelState state, List<ViewSource> data, int[] from) {
        int m = state.views().size();
        int count = from.length > 0 ? from.length : m;
        if (data.size() != count && data.size() != m && data.size() != state.inputViews()) {
            throw new InvalidInputException(data.size() + " views were given, but the model has " + m
                    + (from.length > 0 ? " and " + count + " are selected" : "")
                    + ". Give all of the model's views in order, or say which ones these are (option 'views';"
                    + " in Java, from).");
        }
        Selection selection = new Selection(new ArrayList<>(), new ArrayList<>());
        BitSet seen = new BitSet();
        for (int k = 0; k < count; k++) {
            int index = from.length > 0 ? from[k] : k;
            ViewModel model = state.view(index);
            if (seen.get(index)) {
                throw new InvalidInputException("View " + index + " is selected twice. Name each view once.");
            }
            seen.set(index);
            ViewSource source = data.get(data.size() == m ? index : data.size() == count ? k : model.inputIndex());
            requireSameChannels(model, index, source.info());
            selection.models.add(model);
            selection.sources.add(source);
        }
        AlignmentCheck.require(selection.sources);
        return selection;
    }

    long samples() {
        return sources.get(0).info().samples();
    }

    /** Returns whether all the views may be open at once. */
    boolean fitsOpen(Workers workers) {
        return Memory.holds(
                sources.stream().mapToLong(ViewSource::bytesWhileOpen).sum(), workers.resources());
    }

    List<OpenView> open(ModelState state, boolean partOfStudy, Workers workers, Owner owner) {
        return IntStream.range(0, sources.size())
                .mapToObj(i -> owner.own(new OpenView(state, models.get(i), sources.get(i), partOfStudy, workers)))
                .toList();
    }

    private static void requireSameChannels(ViewModel model, int index, ViewInfo info) {
        String fitted = "view " + index + " of the model (" + model.name() + ")";
        if (info.channels() != model.mean().length) {
            throw new InvalidInputException(
                    info.name() + " has " + info.channels() + " channels, but " + fitted + " has " + model.mean().length
                            + ". Give the channels that it was fitted on, and check the order of the views, option"
                            + " 'layout', option 'mask' and option 'pick'.");
        }
        List<String> names = info.channelNames();
        for (int c = 0; c < Math.min(names.size(), model.channelNames().size()); c++) {
            if (!names.get(c).equals(model.channelNames().get(c))) {
                throw new InvalidInputException(info.name() + " has " + info.describeChannel(c) + " where " + fitted
                        + " has " + model.channelNames().get(c) + ". Give the same channels in the same order.");
            }
        }
    }
}
