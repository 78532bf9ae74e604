package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.simulation.Simulation;

class CancellationTest {
    private final double[][][] arrays = Simulation.laplace(6, 6, 30_000, 1).arrays();

    @Test
    void cancellingStopsEveryThreadWithinOneTile() {
        long before = NativeMatrix.liveBytes();
        AtomicInteger asked = new AtomicInteger();
        Resources resources = Resources.defaults().threads(2).cancelWhen(() -> asked.incrementAndGet() >= 2_000);
        assertThatThrownBy(() -> Studies.fit(Shica.ml().resources(resources), arrays))
                .isInstanceOf(CancelledException.class);
        assertThat(asked.get()).isBetween(2_000, 2_001);
        assertThat(NativeMatrix.liveBytes()).isEqualTo(before);
    }

    @Test
    void anInterruptCancelsAndStaysSet() {
        Resources resources = Resources.defaults().listener((stage, done, total) -> {
            if (stage.contains("likelihood")) {
                Thread.currentThread().interrupt();
            }
        });
        assertThatThrownBy(() -> Studies.fit(Shica.ml().resources(resources), arrays))
                .isInstanceOf(CancelledException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void anExecutorThatIsNoHelpOnlySlowsTheFit() {
        double expected = Studies.loss(Studies.fit(Shica.j().threads(1), arrays));
        Resources four = Resources.defaults().threads(4);
        for (Resources resources : new Resources[] {
            four.executor(task -> {}),
            four.executor(Runnable::run),
            four.executor(task -> {
                throw new RejectedExecutionException();
            })
        }) {
            assertThat(Studies.loss(Studies.fit(Shica.j().resources(resources), arrays)))
                    .isEqualTo(expected);
        }
    }

    @Test
    void closingViewsDuringAFitOrUsingThemAfterIsAnException() {
        Views views = Views.copyOf(arrays);
        Views some = views.select(0, 1, 2);
        Resources closing = Resources.defaults().listener((stage, done, total) -> views.close());
        assertThatThrownBy(() -> Shica.ml().resources(closing).fit(views)).isInstanceOf(IllegalStateException.class);
        views.close();
        assertThatThrownBy(() -> Shica.ml().fit(views))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed");
        assertThatThrownBy(() -> Shica.ml().fit(some)).hasMessageContaining("closed");
    }
}
