package org.shica.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.AlignmentCheck;

/**
 * New data, matched with the model's views, checked against them and cleaned as they were.
 * @param views the index in the model of each
 *
 */
record Selection(int[] views, List<ViewModel> models, List<ViewSource> sources, Preparation purpose) {
    /** See {@link org.shica.SharedModel#transform(org.shica.Views, int...)} for what the data may hold. */
    static Selection of(ModelState state, List<ViewSource> data, int[] from, Preparation purpose, Workers workers) {
        return of(state, data, ViewMatching.of(state, names(data), from), purpose, workers);
    }

    /** Takes a part of a study. */
    static Selection ofPart(ModelState state, List<ViewSource> data, Workers workers) {
        return of(state, data, ViewMatching.of(state, names(data), new int[0]), Preparation.PART, workers);
    }

    /** Takes the views that another is predicted from. */
    static Selection predicting(ModelState state, List<ViewSource> data, int target, int[] from, Workers workers) {
        return of(state, data, ViewMatching.predicting(state, names(data), target, from), Preparation.NEW, workers);
    }

    private static Selection of(
            ModelState state, List<ViewSource> data, ViewMatching matching, Preparation purpose, Workers workers) {
        List<ViewModel> models =
                Arrays.stream(matching.views()).mapToObj(state::view).toList();
        List<ViewSource> sources =
                Arrays.stream(matching.inputs()).mapToObj(data::get).toList();

        for (int k = 0; k < models.size(); k++) {
            state.requireSameChannels(matching.views()[k], sources.get(k).info());
        }
        AlignmentCheck.require(sources);
        List<ViewSource> cleaned = purpose.apply(state, models, sources, workers);
        return new Selection(matching.views(), models, cleaned, purpose);
    }

    static List<String> names(List<ViewSource> data) {
        return data.stream().map(view -> view.info().name()).toList();
    }

    long samples() {
        return sources.get(0).info().samples();
    }

    /** Returns whether all the views may be open at once. */
    boolean fitsOpen(Workers workers) {
        return workers.memory().admitsOpen(sources, sources.size());
    }

    List<OpenView> open(ModelState state, Workers workers, Owner owner) {
        OpenView.Rules rules = state.rules(purpose == Preparation.PART);
        return IntStream.range(0, sources.size())
                .mapToObj(i -> owner.own(new OpenView(models.get(i), sources.get(i), rules, workers)))
                .toList();
    }
}
