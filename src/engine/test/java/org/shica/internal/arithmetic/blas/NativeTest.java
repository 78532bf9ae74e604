package org.shica.internal.arithmetic.blas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.NumericalException;
import org.shica.ResourceException;
import org.shica.internal.arithmetic.linalg.Matrix;

class NativeTest {
    private static final long BEYOND_INT = (1L << 31) + 5;

    @Test
    void aMatrixIsIndexedWithLongs() {
        // The system lends only the pages that are touched.
        try (NativeMatrix matrix = new NativeMatrix(BEYOND_INT, 1)) {
            assertRoundTripAcrossWindows(matrix);
        }
    }

    @Test
    void aScratchFileHoldsMatricesForBlasAndLeavesNothing(@TempDir Path folder) {
        try (ScratchFile file = new ScratchFile(folder, 1);
                NativeArray left = file.array(2, 2, false);
                NativeArray product = file.array(2, 2, false)) {
            left.write(0, new double[] {1, 2, 3, 4}, 0, 4);
            Blas.gemm(1, left.all(), left.all(), 1, product.all());
            assertThat(Matrix.of(product.all()).data()).containsExactly(7, 10, 15, 22);
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aScratchFileLargerThanTheDiskIsRefused(@TempDir Path folder) {
        assertThatThrownBy(() -> new ScratchFile(folder, 1L << 58))
                .isInstanceOf(ResourceException.class)
                .hasMessageContainingAll(folder.toString(), "are free", "'scratch'");
    }

    @Test
    void misuseIsAnExceptionAndNoCrash() {
        NativeMatrix matrix = new NativeMatrix(3, 3);
        try (NativeMatrix other = new NativeMatrix(3, 3)) {
            assertThatThrownBy(() -> Blas.multiply(other.block(0, 0, 3, 4), other.all(), matrix.all()))
                    .isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> matrix.read(8, new double[2], 0, 2)).isInstanceOf(IndexOutOfBoundsException.class);
            matrix.lease.acquire();
            assertThatThrownBy(matrix::close).hasMessageContaining("still in use");
            matrix.lease.release();
            matrix.close();
            matrix.close();
            assertThatThrownBy(() -> matrix.read(0, new double[1], 0, 1)).hasMessageContaining("closed");
            assertThatThrownBy(() -> Blas.multiply(other.all(), other.all(), matrix.all()))
                    .hasMessageContaining("closed");
        }
    }

    @Test
    void lapacksInfoBecomesItsMeaning() {
        assertThatThrownBy(() -> Lapack.sygvd(new double[] {1, 0, 0, -1}, 2, 1, 1))
                .isInstanceOf(NumericalException.class)
                .hasMessageContainingAll("dsygvd", "view 1", "not positive definite");
        assertThatThrownBy(() -> Lapack.check("dsyevd", 3)).hasMessageContaining("did not converge");
        assertThatThrownBy(() -> Lapack.sygvd(new double[0], 32_767, 1, 1)).hasMessageContaining("32766");
    }

    @Test
    void eachFailureToLoadHasItsOwnRemedy() {
        assertThat(explain("libgcc_s.so.1: version `GLIBC_2.35' not found")).contains("glibc 2.35");
        assertThat(explain("libjniopenblas.so: failed to map segment from shared object"))
                .contains("noexec", "cachedir");
        assertThat(explain("no jniopenblas_nolapack in java.library.path")).contains("No natives for this platform");
        assertThat(LoadFailure.explain(new UnsatisfiedLinkError("no jniopenblas").initCause(new IOException("x"))))
                .contains("cannot be written", "cachedir");
    }

    private static String explain(String message) {
        return LoadFailure.explain(new UnsatisfiedLinkError(message));
    }

    private static void assertRoundTripAcrossWindows(NativeArray store) {
        store.write(BEYOND_INT - 7, new double[] {1, 2, 3, 4}, 0, 4);
        double[] read = new double[6];
        store.read(BEYOND_INT - 8, read, 0, 6);
        assertThat(read).containsExactly(0, 1, 2, 3, 4, 0);
    }
}
