package org.shica.internal.plan;

import org.shica.Precision;
import org.shica.internal.arithmetic.kernel.Kernels;

/**
 * How the reduced views are kept, and passed over.
 *
 * @param inPlace whether the caller's own memory serves, and no copy is made
 * @param mayRound whether they are kept in single precision alone, if that loses nothing or was asked for
 * @param copies whether passes may run on a copy in single precision, where they are kept in double
 * @param implicit whether their covariance is known only by passes, until those have cost as much as forming it
 */
public record PassPlan(Precision allowed, boolean inPlace, boolean mayRound, boolean copies, boolean implicit) {
    /** With this many views, solvers do without the joint covariance. */
    static final int MANY_VIEWS = 64;

    /** Up to this many values nobody misses the room for a copy, which is quicker to pass over. */
    public static final long MAX_COPIED = 16L << 20;

    /** With fewer rows, the exponentials take most of a pass. */
    private static final int MIN_SINGLE_ROWS = 48;

    /** With fewer components, an sgemm that packs is no faster than the register blocks in double precision. */
    private static final int MIN_PACKED_COMPONENTS = 14;

    /** With fewer samples for each row, the product with the covariance eats what single precision saves. */
    private static final int MIN_SAMPLES_PER_ROW = 8;

    static PassPlan of(Shape shape, Precision allowed, Plan.Placement placement) {
        boolean large = shape.rows() * shape.samples() > MAX_COPIED;
        boolean inPlace = large && placement == Plan.Placement.MEMORY && shape.channels() == shape.rows();
        boolean single = allowed != Precision.DOUBLE
                && !inPlace
                && shape.views() < MANY_VIEWS
                && shape.rows() >= MIN_SINGLE_ROWS
                && shape.samples() >= MIN_SAMPLES_PER_ROW * shape.rows();
        boolean faster =
                Kernels.active().bits() >= Kernels.UNPACKED_BITS || shape.components() >= MIN_PACKED_COMPONENTS;
        return new PassPlan(allowed, inPlace, single && large, single && !large && faster, shape.views() >= MANY_VIEWS);
    }

    String describe() {
        String start = allowed == Precision.SINGLE ? "single precision" : "single precision, and then double,";
        return (inPlace ? "over the caller's memory, in " : "over a reduced copy, in ")
                + (mayRound || copies ? start + " if there are no gaps" : "double precision")
                + (mayRound && allowed == Precision.MIXED ? " and the recordings are in single precision" : "")
                + (implicit ? "; the covariance is formed only if passes would cost more" : "");
    }
}
