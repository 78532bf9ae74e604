package org.shica.internal.fit;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.Posterior;
import org.shica.Resources;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.Views;
import org.shica.internal.data.Spans;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.ViewModel;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.ViewReduction;

/** A fitted model on the whitened rows of its training views, which gives their sources without reading them again. */
public final class WhitenedModel {
    private WhitenedModel() {}

    /** Returns the model with each view's whitened rows for its channels. */
    public static ModelState of(ModelState fitted, Reduced reduced) {
        int p = fitted.components();
        List<ViewModel> views = new ArrayList<>();
        for (ViewModel view : fitted.views()) {
            ViewReduction reduction = reduced.views().get(views.size());
            views.add(new ViewModel(
                    view.name(),
                    views.size(),
                    List.of(),
                    new double[p],
                    view.unmixing().times(reduction.backProjection()),
                    reduction.projection().times(view.mixing()),
                    view.noiseVariance()));
        }
        return fitted.blockwise(views);
    }

    /** Returns the training sources, if the reduction left every view's whitened rows. */
    static Optional<Posterior> trainingSources(ModelState fitted, Reduced reduced, Resources resources) {
        DoubleBuffer[] rows = new DoubleBuffer[reduced.views().size()];
        for (int i = 0; i < rows.length; i++) {
            ViewReduction view = reduced.views().get(i);
            Matrix scores = view.scores();
            if (scores == null) {
                return Optional.empty();
            }
            rows[i] = DoubleBuffer.wrap(scores.data());
        }
        Views whitened = Views.wrap((int) reduced.samples(), rows);
        List<ViewInfo> infos = new ArrayList<>();
        for (ViewReduction view : reduced.views()) {
            ViewInfo plain = whitened.source(infos.size()).info();
            List<Span> gaps = Spans.of(view.statistics().centring().missing(), 0);
            infos.add(plain.withTimeline(plain.timeline().alsoMissing(gaps)));
        }
        return Optional.of(new FittedModel(of(fitted, reduced), resources).posterior(whitened.describedBy(infos)));
    }
}
