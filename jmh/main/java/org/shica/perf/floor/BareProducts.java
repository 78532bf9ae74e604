package org.shica.perf.floor;

import static org.bytedeco.openblas.global.openblas.CblasLower;
import static org.bytedeco.openblas.global.openblas.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas.CblasTrans;
import static org.bytedeco.openblas.global.openblas.cblas_ddot;
import static org.bytedeco.openblas.global.openblas.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas.cblas_dsyrk;

import java.util.SplittableRandom;
import org.bytedeco.javacpp.DoublePointer;
import org.shica.internal.arithmetic.blas.NativeLibrary;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.perf.workload.Shape;

/** The products of a fit on one row-major matrix X, mp × n. Their time does not depend on its values. */
public final class BareProducts implements AutoCloseable {
    private static final int BLOCK = 1 << 16;

    private final Owner owner = new Owner();
    private final int p;
    private final int rows;
    private final int n;
    private final DoublePointer samples;
    private final DoublePointer operator;
    private final DoublePointer projected;
    private final DoublePointer sums;

    public BareProducts(Shape shape) {
        NativeLibrary.require();
        p = shape.components();
        rows = shape.rows();
        n = shape.samples();
        samples = filled((long) rows * n);
        operator = filled((long) p * rows);
        projected = filled((long) p * n);
        sums = filled((long) rows * rows);
    }

    /** Computes X Xᵀ. */
    public void dsyrk() {
        cblas_dsyrk(CblasRowMajor, CblasLower, CblasNoTrans, rows, n, 1, samples, n, 0, sums, rows);
    }

    /** Computes Y = B X and then Y Xᵀ. */
    public void dgemmTwice() {
        cblas_dgemm(
                CblasRowMajor, CblasNoTrans, CblasNoTrans, p, n, rows, 1, operator, rows, samples, n, 0, projected, n);
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, p, rows, n, 1, projected, n, samples, n, 0, sums, rows);
    }

    /** Takes X as n frames of mp values, and computes X Bᵀ. */
    public void dgemmOnFrames() {
        cblas_dgemm(
                CblasRowMajor, CblasNoTrans, CblasTrans, n, p, rows, 1, samples, rows, operator, rows, 0, projected, p);
    }

    /** Reads one of several equal parts of X, by ddot. */
    public double read(int part, int parts) {
        long length = (long) rows * n;
        long from = length * part / parts;
        DoublePointer start = new DoublePointer(samples).position(from);
        return cblas_ddot(Math.toIntExact(length * (part + 1) / parts - from), start, 1, start, 1);
    }

    @Override
    public void close() {
        owner.close();
    }

    private DoublePointer filled(long length) {
        double[] block = new SplittableRandom(0).doubles(BLOCK, -1, 1).toArray();
        DoublePointer values = owner.own(new DoublePointer(length));
        for (long first = 0; first < length; first += BLOCK) {
            values.position(first).put(block, 0, (int) Math.min(BLOCK, length - first));
        }
        return values.position(0);
    }
}
