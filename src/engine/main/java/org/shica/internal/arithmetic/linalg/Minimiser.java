package org.shica.internal.arithmetic.linalg;

import java.util.function.IntConsumer;

/**
 * Preconditioned L-BFGS with a backtracking line search. Its whole state is a point and a {@link CurvatureMemory}, so a
 * minimiser that is built from those goes on with the same bits.
 *
 * <p>It has converged if the loss is finite and the point's {@link Point#distance} is below the tolerance. There is one
 * other case: no step lowers the loss, and the fall that the preconditioned gradient promises is less than the loss's
 * rounding error. Any other failure of the line search is not convergence.
 */
public final class Minimiser<P extends Minimiser.Point<P>> {
    /** The rounding error to expect in a sum, as a share of the sizes of its terms: four units in the last place. */
    public static final double ROUNDING = 0x1p-50;

    private static final int MAX_TRIALS = 12;

    /** A parabola through a far too long step says little, so a trial is at least this share of the one before. */
    private static final double MIN_SHRINKAGE = 0.1;

    /** A loss at one point. Steps and gradients are in coordinates about that point. */
    public interface Point<P> {
        double loss();

        /** Nobody writes to it. */
        double[] gradient();

        /** Returns the rounding error to expect in the loss. */
        double resolution();

        /** Multiplies by a positive definite guess at the inverse Hessian, and may do so in place. */
        double[] precondition(double[] vector);

        /** Takes a step, and cuts it short in place where it meets a bound. */
        P after(double[] step);

        /** Returns a step's length, in units of the longest that is worth trying. */
        default double length(double[] step) {
            return Vectors.maxAbs(step);
        }

        /** Zeroes in place the entries of the unknowns that are held at a bound, and returns the vector. */
        default double[] free(double[] vector) {
            return vector;
        }

        /** Returns what the tolerance limits, given the gradient in the free unknowns. */
        default double distance(double[] gradient, CurvatureMemory memory) {
            return Vectors.maxAbs(gradient);
        }
    }

    private final double tolerance;
    private P point;
    private CurvatureMemory memory;
    private double[] gradient;
    private int iterations;
    private boolean converged;

    public Minimiser(P start, double tolerance) {
        this(start, CurvatureMemory.EMPTY, tolerance);
    }

    public Minimiser(P start, CurvatureMemory memory, double tolerance) {
        this.tolerance = tolerance;
        this.memory = memory;
        point = start;
        gradient = start.free(start.gradient().clone());
        converged = meetsTolerance();
    }

    public P point() {
        return point;
    }

    public CurvatureMemory memory() {
        return memory;
    }

    public int iterations() {
        return iterations;
    }

    public boolean converged() {
        return converged;
    }

    /** Returns the largest gradient entry of the unknowns that are not held. */
    public double largestSlope() {
        return Vectors.maxAbs(gradient);
    }

    /** Steps until it converges, finds no way down or reaches the limit. It reports the count first, and after each step. */
    public Minimiser<P> run(int maxIterations, IntConsumer progress) {
        progress.accept(iterations);
        while (!converged && iterations < maxIterations && step()) {
            progress.accept(iterations);
        }
        return this;
    }

    /** Lowers the loss once, and returns whether it could. */
    public boolean step() {
        if (!Double.isFinite(point.loss())) {
            return false;
        }
        if (!memory.isEmpty() && search(direction())) {
            return true;
        }
        memory = CurvatureMemory.EMPTY;
        double[] direction = direction();
        if (search(direction)) {
            return true;
        }
        double promised = -0.5 * Vectors.dot(gradient, direction);
        converged = promised >= 0 && promised < point.resolution();
        return false;
    }

    private boolean meetsTolerance() {
        return Double.isFinite(point.loss()) && point.distance(gradient, memory) < tolerance;
    }

    private double[] direction() {
        return point.free(memory.direction(gradient, point::precondition));
    }

    /** Backtracks along a direction by the minimum of a parabola, and moves to the first point that is lower. */
    private boolean search(double[] direction) {
        double slope = Vectors.dot(gradient, direction);
        double length = 1 / Math.max(1, point.length(direction));
        for (int trial = 0; trial < MAX_TRIALS && slope < 0; trial++) {
            double[] step = Vectors.scaled(direction, length);
            P next = point.after(step);
            double rise = next.loss() - point.loss();
            if (Math.abs(rise) < point.resolution()) {
                // The losses are equal to rounding, but the slopes at both ends still tell which is lower.
                rise = 0.5 * length * (slope + Vectors.dot(next.gradient(), direction));
            }
            if (rise < 0 && Double.isFinite(rise)) {
                memory = memory.with(step, point.gradient(), next.gradient());
                point = next;
                gradient = next.free(next.gradient().clone());
                converged = meetsTolerance();
                iterations++;
                return true;
            }
            double lowest = 0.5 * slope * length / (slope * length - rise);
            length *= lowest > MIN_SHRINKAGE ? lowest : MIN_SHRINKAGE;
        }
        return false;
    }
}
