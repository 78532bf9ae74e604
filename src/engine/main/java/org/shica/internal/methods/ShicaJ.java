package org.shica.internal.methods;

import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import org.shica.Option;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.methods.rotation.JointDiagonaliser;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.methods.secondorder.Scaling;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.whitened.ReducedData;

/**
 * ShICA-J: Multiset CCA, joint diagonalisation, and then scales and noise.
 *
 * @param published whether the last step is the paper's, or the conditioned one
 */
public record ShicaJ(boolean published) implements Method {
    /** ShICA-ML moves on from its start at once, so the start need not be polished. */
    private static final double START_TOLERANCE = 1e-4;

    private static final int START_ITERATIONS = 100;

    /** Returns the start of ShICA-ML. */
    static Loadings roughly(Moments moments, FitContext context) {
        Matrix[] canonical = CanonicalCorrelation.unmixing(moments, context);
        JointDiagonaliser diagonaliser =
                JointDiagonaliser.of(seen(canonical, moments), START_TOLERANCE, START_ITERATIONS, context.workers());
        return Scaling.conditioned(diagonaliser.rotate(canonical), moments, context.workers())
                .loadings();
    }

    @Override
    public String name() {
        return published ? "j-published" : "j";
    }

    @Override
    public boolean secondOrder() {
        return true;
    }

    @Override
    public String title() {
        return published ? "ShICA-J (as published)" : "ShICA-J";
    }

    @Override
    public String describe(Settings settings) {
        return ShicaMl.MODEL + " It solves Multiset CCA, then diagonalises the subjects' covariances jointly"
                + (published
                        ? "."
                        : "; each subject's components were then decorrelated, and their noise variances fitted by"
                                + " maximum likelihood.");
    }

    @Override
    public Set<Option.Need> offers() {
        return Set.of(Option.Need.NOISE_MODEL, Option.Need.INVERSE_MAPS, Option.Need.MISSING_SAMPLES);
    }

    @Override
    public Estimate estimate(ReducedData data, FitContext context) {
        Moments moments = data.moments();
        Settings settings = context.settings();
        Matrix[] canonical = CanonicalCorrelation.unmixing(moments, context);
        JointDiagonaliser diagonaliser = JointDiagonaliser.of(
                seen(canonical, moments),
                settings.find(Settings.TOLERANCE).orElse(JointDiagonaliser.TOLERANCE),
                settings.find(Settings.MAX_ITERATIONS).orElse(JointDiagonaliser.MAX_ITERATIONS),
                context.workers());
        Matrix[] rotated = diagonaliser.rotate(canonical);
        Scaling scaling = published
                ? Scaling.published(rotated, moments, context.workers())
                : Scaling.conditioned(rotated, moments, context.workers());
        // With gaps the moments are no one sample's, so they give no likelihood.
        double[] losses = data.presence().isComplete() ? new double[] {scaling.loss()} : new double[0];
        Estimate estimate = Estimate.of(
                scaling.loadings(),
                Collections.nCopies(moments.components(), Prior.GAUSSIAN),
                new Estimate.Outcome(
                        diagonaliser.converged() && scaling.converged(), diagonaliser.iterations(), losses));
        return published ? estimate.withStableMaps(moments) : estimate;
    }

    /** Returns each view's covariance after its unmixing. */
    private static Matrix[] seen(Matrix[] unmixing, Moments moments) {
        Matrix[] covariances = new Matrix[unmixing.length];
        Arrays.setAll(covariances, i -> unmixing[i].congruent(moments.within(i)));
        return covariances;
    }
}
