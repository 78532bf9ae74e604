package org.shica.internal.methods;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.shica.Option;
import org.shica.Reduction;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Presence;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.LeftOutMoments;
import org.shica.internal.methods.rotation.HeldOutNoise;
import org.shica.internal.methods.rotation.Rotation;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.SharedOutputs;
import org.shica.internal.reduction.SharedReducer;
import org.shica.internal.reduction.whitened.ReducedData;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * The shared reduction, one rotation for all views, and noise and maps that held-out time bears out.
 *
 * @param counts true for the default method, which rotates only the components that were counted as shared and then tries
 *     a {@link Refinement}; false for the pooled method, which rotates all
 */
public record Pooled(boolean counts) implements Method {
    /** The rotation looks at this many values of the mean components at most, in stretches spread over the recording. */
    private static final int MAX_ROTATION_VALUES = 1 << 20;

    private static final int STRETCHES = 8;

    @Override
    public String name() {
        return counts ? "auto" : "pooled";
    }

    @Override
    public String title() {
        return counts ? "shica's default method" : "shica's pooled method";
    }

    @Override
    public String describe(Settings settings) {
        return ", which builds on Shared ICA (Richard et al., 2021) but is not part of that paper. It finds the"
                + " filters whose outputs agree most between subjects, with a ridge ("
                + settings.values().text(Settings.RIDGE) + ") and a tie between subjects' filters ("
                + settings.values().text(Settings.TIE)
                + "), "
                + (counts ? "counts the outputs that are shared, and turns those" : "and turns all subjects' outputs")
                + " by one matrix, which their noise levels, spectra and distributions determine. "
                + "Each subject's noise, and the shrinkage of their maps toward the group's,"
                + " were estimated by 4-fold blocked cross-validation.";
    }

    @Override
    public Set<Option.Need> offers() {
        return Set.of(Option.Need.NOISE_MODEL, Option.Need.MISSING_SAMPLES);
    }

    @Override
    public Optional<Reduction> reduction() {
        return Optional.of(Reduction.SHARED);
    }

    @Override
    public SharedReducer sharedReducer() {
        return new SharedReducer(true, false, counts);
    }

    @Override
    public Estimate estimate(ReducedData data, FitContext context) {
        SharedOutputs shared = SharedOutputs.of(context.reduced());
        int p = data.components();
        // One component needs no rotation, so it also stands for none.
        int k = shared.count()
                .map(count -> Math.max(1, Math.min(p, count.shared())))
                .orElse(p);
        List<Matrix> frames =
                shared.frames().stream().map(frame -> frame.block(0, 0, k, p)).toList();
        Optional<Loadings> earlier = context.start().flatMap(start -> start.on(frames));
        Rotation rotation = rotation(data.withSamples().orElseThrow(), frames, earlier.map(Pooled::common), context);
        Optional<Matrix[]> refined = counts
                ? Refinement.of(rotation, frames.toArray(Matrix[]::new), earlier, data, context.workers())
                : Optional.empty();
        context.backend().put("separation", refined.isPresent() ? "rotation, then ShICA-ML" : "rotation");
        Matrix[] turns = new Matrix[data.views()];
        for (int i = 0; i < turns.length; i++) {
            turns[i] = Matrix.identity(p);
            turns[i].setBlock(0, 0, refined.isPresent() ? refined.get()[i] : rotation.matrix());
        }
        HeldOutNoise noise = HeldOutNoise.of(shared.fit().heldOut(i -> turns[i]), shared.presence(), context.workers());
        Matrix[] unmixing = new Matrix[data.views()];
        Arrays.setAll(
                unmixing,
                i -> turns[i].times(shared.frames().get(i))
                        .scaledRows(Vectors.map(noise.loadings().row(i), loading -> 1 / loading)));
        Matrix noiseVariance = noise.noiseVariance();
        SourceModel.UncertainUnmixing sources =
                new SourceModel.UncertainUnmixing(noise.weighting(), rotation.errorVariance(p));
        return new Estimate(
                unmixing,
                mixing(unmixing, noiseVariance, sources, shared, data),
                noiseVariance,
                sources,
                new Estimate.Outcome(rotation.converged() && shared.fit().converged(), rotation.iterations()));
    }

    /** Returns the one matrix that is nearest to all views' own, each row with the sign of its loading. */
    private static Matrix common(Loadings views) {
        return IntStream.range(0, views.views())
                .mapToObj(i ->
                        views.unmixing(i).scaledRows(Vectors.map(views.angles().row(i), Math::tanh)))
                .reduce((sum, next) -> sum.plus(1, next))
                .orElseThrow();
    }

    private static Rotation rotation(
            SampleData data, List<Matrix> frames, Optional<Matrix> earlier, FitContext context) {
        List<Matrix> own = IntStream.range(0, frames.size())
                .mapToObj(i -> frames.get(i).congruent(data.moments().within(i)))
                .toList();
        int length = MAX_ROTATION_VALUES / frames.get(0).rows() / STRETCHES;
        Matrix mean;
        if (data.samples() <= (long) length * STRETCHES) {
            mean = meanOutputs(data, frames);
        } else {
            try (SampleData part = data.select(Stretches.blocks(
                    LongStream.range(0, STRETCHES)
                            .map(k -> k * data.samples() / STRETCHES)
                            .toArray(),
                    length))) {
                mean = meanOutputs(part, frames);
            }
        }
        Settings settings = context.settings();
        return Rotation.of(
                mean,
                own,
                data.samples(),
                earlier,
                settings.find(Settings.TOLERANCE).orElse(Rotation.TOLERANCE),
                settings.find(Settings.MAX_ITERATIONS).orElse(Rotation.MAX_ITERATIONS),
                context.workers());
    }

    /** Returns the mean over the views that are present, without the samples at which most are not. */
    private static Matrix meanOutputs(SampleData data, List<Matrix> frames) {
        Matrix sums = data.project(Matrix.sideBySide(frames.toArray(Matrix[]::new)));
        Presence presence = data.presence();
        int[] present = IntStream.range(0, sums.columns())
                .map(t -> frames.size()
                        - presence.absent(presence.pattern(presence.stretchAt(t)))
                                .cardinality())
                .toArray();
        double usual = Arrays.stream(present).average().orElseThrow();
        int[] kept = IntStream.range(0, present.length)
                .filter(t -> 2 * present[t] > usual)
                .toArray();
        return Matrix.of(sums.rows(), kept.length, (a, k) -> sums.get(a, kept[k]) / present[kept[k]]);
    }

    /**
     * The reduction's patterns M predict a view's channels x from the plain mean o of the other views, and the maps A
     * must predict them from those views' posterior mean ŝ. Both give E[x oᵀ], so A = M E[o oᵀ] E[ŝ oᵀ]⁻¹.
     */
    private static Matrix[] mixing(
            Matrix[] unmixing,
            Matrix noiseVariance,
            SourceModel.UncertainUnmixing sources,
            SharedOutputs shared,
            ReducedData data) {
        int m = unmixing.length;

        Matrix[] evidence = new Matrix[m];
        Arrays.setAll(evidence, i -> unmixing[i].scaledRows(Vectors.map(noiseVariance.row(i), sources::weight)));
        Matrix[] products = LeftOutMoments.of(evidence, shared.frames().toArray(Matrix[]::new), data.moments())
                .betweenOthers();
        Matrix[] mixing = new Matrix[m];
        for (int i = 0; i < m; i++) {
            double[] gains = new double[data.components()];
            BitSet own = new BitSet();
            own.set(i);
            Arrays.setAll(gains, a -> sources.gain(noiseVariance.column(a), own).factor());
            mixing[i] = shared.othersCovariance(i)
                    .times(products[i].scaledRows(gains).scaled(1.0 / (m - 1)).inverse());
        }
        return mixing;
    }
}
