package org.shica.internal.fit;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.shica.Posterior;
import org.shica.Resources;
import org.shica.SourceSink;
import org.shica.ViewInfo;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.Spans;
import org.shica.internal.data.rows.LocalRows;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.data.rows.TileBlock;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.ViewModel;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.ViewReduction;

/** A fitted model on the whitened rows of its training views, which gives their sources without reading them again. */
final class WhitenedModel {
    /** The driver holds this many values of the sources at a time. */
    private static final int MAX_FETCHED = 1 << 22;

    private WhitenedModel() {}

    /** Returns the model with each view's whitened rows for its channels. */
    private static ModelState of(ModelState fitted, Reduced reduced) {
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
        int samples = (int) reduced.samples();
        return Optional.of(posterior(
                new FittedModel(of(fitted, reduced), resources), rows, samples, missing(reduced, 0, samples)));
    }

    /** Feeds a sink the training sources, which executors work out from the whitened rows that they hold. */
    static void trainingSources(ModelState fitted, Reduced reduced, StackedRows rows, SourceSink sink) {
        ModelState whitened = of(fitted, reduced);
        int p = fitted.components();
        int length = Math.max(1, MAX_FETCHED / p);
        for (long first = 0; first < rows.samples(); first += length) {
            int count = (int) Math.min(length, rows.samples() - first);
            BitSet[] missing = missing(reduced, first, count);
            Matrix both = rows.blocks(new long[] {first}, count)
                    .columns(2 * p, (part, from) -> meanAboveVariance(whitened, part, missing, (int) from));
            sink.accept(
                    first,
                    count,
                    both.block(0, 0, p, count).data(),
                    both.block(p, 0, p, count).data());
        }
    }

    /** Takes a part that starts at {@code first} among the samples of which some are missing. */
    private static Matrix meanAboveVariance(ModelState whitened, LocalRows part, BitSet[] missing, int first) {
        FittedModel model = new FittedModel(whitened, part.workers().resources());
        int p = whitened.components();
        Matrix both = new Matrix(2 * p, (int) part.samples());
        int length = TileBlock.length(part.height());
        for (int done = 0; done < both.columns(); done += length) {
            int count = Math.min(length, both.columns() - done);
            double[] values = new double[part.height() * count];
            part.source().get().read(done, count, values, count);
            DoubleBuffer[] rows = new DoubleBuffer[missing.length];
            BitSet[] gaps = new BitSet[missing.length];
            for (int i = 0; i < rows.length; i++) {
                rows[i] = DoubleBuffer.wrap(values, i * p * count, p * count).slice();
                gaps[i] = missing[i].get(first + done, first + done + count);
            }
            Posterior posterior = posterior(model, rows, count, gaps);
            both.setBlock(0, done, Matrix.of(posterior.mean()));
            both.setBlock(p, done, Matrix.of(posterior.variance()));
        }
        return both;
    }

    private static BitSet[] missing(Reduced reduced, long first, int count) {
        return reduced.views().stream()
                .map(view -> view.statistics().centring().missing())
                .map(gaps -> first < gaps.length() ? gaps.get((int) first, (int) first + count) : new BitSet())
                .toArray(BitSet[]::new);
    }

    private static Posterior posterior(FittedModel model, DoubleBuffer[] rows, int samples, BitSet[] missing) {
        Views whitened = Views.wrap(samples, rows);
        List<ViewInfo> infos = new ArrayList<>();
        for (BitSet gaps : missing) {
            ViewInfo plain = whitened.source(infos.size()).info();
            infos.add(plain.withTimeline(plain.timeline().alsoMissing(Spans.of(gaps, 0))));
        }
        return model.posterior(whitened.describedBy(infos));
    }
}
