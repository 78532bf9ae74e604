package org.shica.internal.methods.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Resources;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.pass.FusedPass;
import org.shica.internal.data.pass.PassMeans;
import org.shica.simulation.Simulation;

class LogCoshLossTest {
    private static final int P = 3;
    private static final int N = 501;
    private final SplittableRandom random = new SplittableRandom(5);
    private final Workers workers = new Workers(Resources.defaults());

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void valueAndGradientFollowTheDefinition(int m) {
        Matrix[] views = views(m);
        Matrix[] unmixing = new Matrix[m];
        Arrays.setAll(unmixing, i -> Matrix.of(P, P, (a, b) -> random.nextGaussian()));
        try (FusedPass pass = pass(views)) {
            LogCoshLoss loss = new LogCoshLoss(pass, covariances(views), unmixing);
            assertThat(loss.loss()).isCloseTo(definition(views, unmixing), within(1e-10));
            for (int k = 0; k < m * P * P; k++) {
                double[] step = new double[m * P * P];
                step[k] = 1e-6;
                double slope = (loss.after(step).loss()
                                - loss.after(Vectors.scaled(step, -1)).loss())
                        / 2e-6;
                assertThat(loss.gradient()[k]).isCloseTo(slope, within(1e-6));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void picardEndsAtAStationaryPoint(int m) {
        Matrix[] views = views(m);
        Matrix[] start = new Matrix[m];
        Arrays.fill(start, Matrix.identity(P));
        try (FusedPass pass = pass(views)) {
            Minimiser<LogCoshLoss> end =
                    new Picard(1e-6, 200, workers).minimise(new LogCoshLoss(pass, covariances(views), start));
            assertThat(end.converged()).isTrue();
            assertThat(Vectors.maxAbs(new LogCoshLoss(
                                    pass, covariances(views), end.point().unmixing())
                            .gradient()))
                    .isLessThan(1e-6);
        }
    }

    @Test
    void aPassThroughTheViewsEqualsOneOverKeptSignals() {
        Matrix[] views = views(2);
        Matrix toSignals = Matrix.of(P, 2 * P, (a, b) -> random.nextGaussian());
        Matrix signals = toSignals
                .block(0, 0, P, P)
                .times(views[0])
                .plus(1, toSignals.block(0, P, P, P).times(views[1]));
        Matrix operator = Matrix.of(P, P, (a, b) -> random.nextGaussian());
        LogCoshResponse response = new LogCoshResponse(P, 0, 1);
        try (FusedPass stacked = pass(views);
                FusedPass kept = pass(signals)) {
            PassMeans through = GroupSources.through(toSignals, stacked).run(operator, response);
            assertThat(through.cross().data())
                    .containsExactly(kept.run(operator, response).cross().data(), within(1e-10));
        }
    }

    private static double definition(Matrix[] views, Matrix[] unmixing) {
        Matrix mean = new Matrix(P, N);
        for (int i = 0; i < views.length; i++) {
            mean = mean.plus(1.0 / views.length, unmixing[i].times(views[i]));
        }
        double loss = Vectors.sum(Vectors.map(mean.data(), y -> Math.log(Math.cosh(y)))) / N;
        for (int i = 0; i < views.length; i++) {
            double[] residual = unmixing[i].times(views[i]).plus(-1, mean).data();
            loss += 0.5 * Vectors.dot(residual, residual) / N - unmixing[i].logAbsDeterminant();
        }
        return loss;
    }

    private static Matrix[] views(int m) {
        return Arrays.stream(Simulation.laplace(m, P, N, 0).arrays())
                .map(Matrix::of)
                .toArray(Matrix[]::new);
    }

    private static Matrix[] covariances(Matrix[] views) {
        return Arrays.stream(views)
                .map(view -> view.timesTransposed(view).scaled(1.0 / N))
                .toArray(Matrix[]::new);
    }

    private FusedPass pass(Matrix... views) {
        Samples rows = (first, count, into, stride) -> {
            for (int r = 0; r < views.length * P; r++) {
                System.arraycopy(views[r / P].data(), r % P * N + (int) first, into, r * stride, count);
            }
        };
        return new FusedPass(() -> rows, views.length * P, N, Kernels.active(), workers);
    }
}
