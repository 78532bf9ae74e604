package org.shica.internal.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.ComponentQuality;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.SharedModel;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.WarmStart;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.ViewMatching;
import org.shica.internal.model.ViewModel;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;

/**
 * What a fit starts from, other than nothing.
 *
 * @param checkpoint the file of an interrupted fit of the same data, which is also where this one saves its state
 * @param earlier a model of fewer samples or subjects
 */
public record Start(@Nullable Path checkpoint, @Nullable ModelState earlier) {
    public static final Start NOTHING = new Start(null, null);

    /** With less, most of a component's variance is not that of the earlier one. */
    private static final double MIN_LIKENESS = 0.7;

    public static Start of(@Nullable Path checkpoint, @Nullable SharedModel earlier) {
        return new Start(checkpoint, earlier == null ? null : FittedModel.stateOf(earlier));
    }

    /** Returns the start of a fit that is repeated on moved views or with other settings, which would refuse this checkpoint. */
    Start repeated() {
        return new Start(checkpoint == null ? null : Path.of(checkpoint + ".next"), earlier);
    }

    /**
     * Takes the earlier number of components, and its tie and ridge where those are open. A study that grows is tuned
     * again whenever its size passes a power of two, however small the steps.
     */
    Settings settings(Settings given, List<ViewInfo> views) {
        if (earlier == null) {
            return given;
        }
        match(earlier, views);
        int p = earlier.components();
        if (given.find(Settings.COMPONENTS).orElse(p) != p) {
            throw new InvalidInputException(given.mention(Settings.COMPONENTS) + " differs from the " + p
                    + " of the model to start from. Leave the option out, or start from nothing.");
        }
        Settings settings = given.with(Settings.COMPONENTS, p);
        Settings before = earlier.options();
        boolean alike = before.get(Settings.METHOD).equals(given.get(Settings.METHOD))
                && before.reduction() == given.reduction()
                && Long.highestOneBit(earlier.diagnostics().samples()
                                * earlier.views().size())
                        == Long.highestOneBit(views.get(0).samples() * views.size());
        for (Option<Double> tuned : List.of(Settings.TIE, Settings.RIDGE)) {
            if (alike && given.isAuto(tuned) && before.find(tuned).isPresent()) {
                settings = settings.with(tuned, before.get(tuned));
            }
        }
        return settings;
    }

    /** Takes all the views that were given. */
    Optional<WarmStart> carriedTo(List<ViewInfo> given, Reduced reduced, Moments moments) {
        if (earlier == null) {
            return Optional.empty();
        }
        List<Optional<ViewModel>> matched = match(earlier, given);
        return Optional.of(WarmStart.of(
                reduced.views().stream()
                        .map(view -> matched.get(view.inputIndex())
                                .map(known ->
                                        new WarmStart.View(known.unmixing(), known.mixing(), known.noiseVariance())))
                        .toList(),
                earlier.sources().priors(),
                reduced.views(),
                moments));
    }

    private static List<Optional<ViewModel>> match(ModelState earlier, List<ViewInfo> views) {
        int[] places =
                ViewMatching.growing(earlier, views.stream().map(ViewInfo::name).toList());
        List<Optional<ViewModel>> matched = new ArrayList<>();
        for (int k = 0; k < places.length; k++) {
            if (places[k] >= 0) {
                earlier.requireSameChannels(places[k], views.get(k));
            }
            matched.add(places[k] < 0 ? Optional.empty() : Optional.of(earlier.view(places[k])));
        }
        return matched;
    }

    /** Returns the earlier order and signs, and says where a component that was shared has become another. */
    Optional<ComponentOrder> order(Estimate found, Moments moments, FitContext context) {
        return context.earlier().map(before -> {
            Matrix correlations = before.correlations(found, moments);
            ComponentOrder order = ComponentOrder.following(correlations);
            List<ComponentQuality> quality =
                    Objects.requireNonNull(earlier).diagnostics().componentQuality();
            List<Integer> changed = IntStream.range(0, correlations.rows())
                    .filter(a -> a >= quality.size() || quality.get(a).verdict() != ComponentQuality.Verdict.CHANCE)
                    .filter(a -> Math.abs(correlations.get(a, order.order()[a])) < MIN_LIKENESS)
                    .boxed()
                    .toList();
            if (!changed.isEmpty()) {
                context.findings()
                        .add(new Finding(
                                Finding.Code.CHANGED_COMPONENTS,
                                changed.size() + " of the components correlate less than " + MIN_LIKENESS
                                        + " with those of the model that the fit started from"
                                        + (before.holds() ? "" : ", which does not suit these recordings")
                                        + ". Check whatever relies on them.",
                                List.of(),
                                changed));
            }
            return order;
        });
    }
}
