package org.shica.internal.fit;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.clean.Cleaning;
import org.shica.internal.data.clean.CleaningFindings;
import org.shica.internal.data.rows.RemoteViews;
import org.shica.internal.methods.Methods;
import org.shica.internal.model.FittedModel;
import org.shica.internal.plan.Settings;

/**
 * A fit of views that are cleaned first. The fit itself never sees the options of cleaning, so the models that it makes
 * on its way clean nothing a second time. Only the finished model has them, and replays them on new data.
 */
public final class CleanedFit {
    private CleanedFit() {}

    public static SharedModel of(
            List<ViewSource> views, Settings given, Resources resources, @Nullable Path checkpoint) {
        try (Owner owner = new Owner()) {
            return of(views, given, resources, checkpoint, owner).model();
        }
    }

    /** Does the same, and keeps the whitened views until the owner closes. */
    public static Fitted of(
            List<ViewSource> views, Settings given, Resources resources, @Nullable Path checkpoint, Owner owner) {
        Cleaning cleaning = Cleaning.chosen(
                        given, views.stream().map(ViewSource::info).toList())
                .forMethod(Methods.of(given).offers());
        if (cleaning.equals(Cleaning.NONE)) {
            return Fit.of(views, given, resources, checkpoint, owner);
        }
        List<ViewSource> cleaned = RemoteViews.of(views)
                .map(remote -> remote.through(cleaning::apply))
                .orElseGet(() -> cleaning.apply(views, new Workers(resources)));
        Fitted fitted = Fit.of(cleaned, Cleaning.NONE.writtenTo(given), resources, checkpoint, owner);
        // Where the only gaps are censored frames, the note on cleaning tells of them.
        boolean gapless =
                views.stream().allMatch(view -> view.info().timeline().missing().isEmpty());
        UnaryOperator<List<Finding>> findings = ofTheFit -> Stream.concat(
                        CleaningFindings.of(cleaning, views, cleaned).stream(),
                        ofTheFit.stream().filter(found -> !gapless || found.code() != Finding.Code.BAD_SPANS))
                .toList();
        FittedModel model = fitted.model();
        return new Fitted(model.with(model.state().withCleaning(cleaning, findings)), fitted.remoteSources());
    }
}
