package org.shica.perf.floor;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dsygvd_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.shica.internal.arithmetic.blas.NativeLibrary;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;

/** Multiset CCA's problem C u = λ D u, solved by one call of dsygvd. */
public final class BareEigenproblem implements AutoCloseable {
    private final Owner owner = new Owner();
    private final Matrix covariance;
    private final int components;
    private final int order;
    private final DoublePointer whole;
    private final DoublePointer blocks;
    private final DoublePointer values;
    private final DoublePointer work;
    private final IntPointer integers;

    public BareEigenproblem(Matrix covariance, int components) {
        NativeLibrary.require();
        this.covariance = covariance;
        this.components = components;
        order = covariance.rows();
        long square = (long) order * order;
        whole = owner.own(new DoublePointer(square));
        blocks = owner.own(new DoublePointer(square));
        values = owner.own(new DoublePointer(order));
        work = owner.own(new DoublePointer(1 + 6L * order + 2 * square));
        integers = owner.own(new IntPointer(3 + 5L * order));
    }

    /** Writes C and D afresh, since a solution overwrites both. */
    public void load() {
        whole.put(covariance.data());
        blocks.zero();
        for (int row = 0; row < order; row++) {
            int start = row * order + row / components * components;
            blocks.position(start).put(covariance.data(), start, components);
        }
        blocks.position(0);
    }

    public void solve() {
        int info = LAPACKE_dsygvd_work(
                LAPACK_COL_MAJOR,
                1,
                (byte) 'V',
                (byte) 'L',
                order,
                whole,
                order,
                blocks,
                order,
                values,
                work,
                Math.toIntExact(work.capacity()),
                integers,
                Math.toIntExact(integers.capacity()));
        if (info != 0) {
            throw new IllegalStateException("dsygvd of order " + order + " ended with info " + info);
        }
    }

    /** Returns the p leading eigenvectors of the last solution, p × mp. */
    public Matrix leadingVectors() {
        Matrix vectors = new Matrix(components, order);
        new DoublePointer(whole).position((long) (order - components) * order).get(vectors.data());
        return vectors;
    }

    @Override
    public void close() {
        owner.close();
    }
}
