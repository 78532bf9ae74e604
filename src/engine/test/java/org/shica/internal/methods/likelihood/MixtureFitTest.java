package org.shica.internal.methods.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Vectors;

class MixtureFitTest {
    @ParameterizedTest
    @ValueSource(ints = {200, 900, 1_152, 5_001})
    void aSourceOfTheOtherSignHasTheMirroredDensity(int samples) {
        Random random = new Random(samples);
        double[] skewed = DoubleStream.generate(() -> random.nextExponential() - 1 + 0.3 * random.nextGaussian())
                .limit(samples)
                .toArray();

        Prior density = MixtureFit.of(skewed, 0.09);
        Prior mirrored = MixtureFit.of(Vectors.scaled(skewed, -1), 0.09);

        assertThat(Vectors.maxAbs(density.means())).isGreaterThan(0.3);
        assertThat(sorted(mirrored.weights())).containsExactly(sorted(density.weights()), within(1e-6));
        assertThat(sorted(mirrored.variances())).containsExactly(sorted(density.variances()), within(1e-6));
        assertThat(sorted(Vectors.scaled(mirrored.means(), -1))).containsExactly(sorted(density.means()), within(1e-6));
    }

    private static double[] sorted(double[] values) {
        return DoubleStream.of(values).sorted().toArray();
    }
}
