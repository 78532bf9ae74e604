package org.shica.internal.arithmetic.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.concurrent.ThreadPoolExecutor;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;

class FourierTest {
    @Property(seed = "1", tries = 30)
    void theSpectrumIsItsDefinition(@ForAll @IntRange(min = 1, max = 200) int samples) {
        double[] signal = new SplittableRandom(samples).doubles(samples).toArray();
        Fourier fourier = Fourier.atLeast(samples);
        double[] expected = new double[fourier.length() + 2];
        for (int f = 0; 2 * f < expected.length; f++) {
            for (int t = 0; t < samples; t++) {
                expected[2 * f] += signal[t] * Math.cos(2 * Math.PI * f * t / fourier.length());
                expected[2 * f + 1] -= signal[t] * Math.sin(2 * Math.PI * f * t / fourier.length());
            }
        }
        assertThat(fourier.spectrum(signal)).containsExactly(expected, within(1e-10));
    }

    @Property(seed = "1", tries = 8)
    void filteringIsCircularConvolution(@ForAll @IntRange(min = 2, max = 9) int bits) {
        int n = 1 << bits;
        double[] values = new SplittableRandom(bits).doubles(n).toArray();
        double[] kernel = new double[n];
        kernel[0] = 3;
        kernel[1] = -1;
        kernel[n - 1] = -1;
        double[] expected = new double[n];
        for (int t = 0; t < n; t++) {
            expected[t] = 3 * values[t] - values[(t + 1) % n] - values[(t + n - 1) % n];
        }
        Fourier fourier = Fourier.atLeast(n);
        fourier.filter(values, fourier.spectrum(kernel));
        assertThat(values).containsExactly(expected, within(1e-12));
    }

    @Test
    void longTransformsStartNoThreads() {
        Fourier.atLeast(1 << 17).spectrum(new double[1]);
        Fourier.cosineTransform(70_001).accept(new double[70_001]);
        assertThat(((ThreadPoolExecutor) ConcurrencyUtils.getThreadPool()).getLargestPoolSize())
                .isZero();
    }
}
