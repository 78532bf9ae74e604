package org.shica.study.report.internal.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.study.report.internal.sources.SourceSummaries.Summary;

class SourceSummariesTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 127, 128, 362, 5001, 100_003})
    void doesNotDependOnTheBlocks(int samples) {
        double[] source = noise(samples);
        Summary whole = summarise(source, samples);
        for (int block : new int[] {1, 97, 4096}) {
            Summary cut = summarise(source, block);
            assertThat(cut.excerpt().mean()).containsExactly(Arrays.copyOf(source, samples > 10_000 ? 3000 : samples));
            assertThat(cut.spectrum().decibels())
                    .containsExactly(whole.spectrum().decibels());
            assertThat(cut.envelope().least()).containsExactly(whole.envelope().least());
            assertThat(cut.histogram().density())
                    .containsExactly(whole.histogram().density());
        }
    }

    @Test
    void spectrumOfOneSegmentIsItsWindowedFourierTransform() {
        double[] source = noise(64);
        double mean = Arrays.stream(source).average().orElseThrow();
        double[] decibels = summarise(source, 64).spectrum().decibels();
        assertThat(decibels).hasSize(32);
        for (int k = 1; k <= 32; k++) {
            double real = 0;
            double imaginary = 0;
            for (int t = 0; t < 64; t++) {
                double windowed = (source[t] - mean) * Math.pow(Math.sin(Math.PI * t / 64), 2);
                real += windowed * Math.cos(2 * Math.PI * k * t / 64);
                imaginary += windowed * Math.sin(2 * Math.PI * k * t / 64);
            }
            assertThat(decibels[k - 1])
                    .isCloseTo(10 * Math.log10((real * real + imaginary * imaginary) / 24), within(1e-9));
        }
    }

    @Test
    void whiteNoiseIsFlatAndGaussian() {
        Summary summary = summarise(noise(200_000), 1000);
        assertThat(Arrays.stream(summary.spectrum().decibels()).average().orElseThrow())
                .isCloseTo(0, within(0.15));
        assertThat(summary.histogram().excessKurtosis()).isCloseTo(0, within(0.05));
        assertThat(summary.histogram().density()[25]).isCloseTo(0.396, within(0.01));
    }

    @Test
    void keepsOneSpikeAmongMillionsOfSamples() {
        double[] source = new double[2_000_000];
        source[1_500_001] = 1e6;
        Envelope envelope = summarise(source, 8192).envelope();
        assertThat(envelope.largest()).hasSize(1000);
        assertThat(envelope.largest()[(int) (1_500_001 / envelope.binSamples())])
                .isEqualTo(1e6);
    }

    @Test
    void bandIsInStandardDeviations() {
        assertThat(summarise(new double[] {1, -1}, 2).excerpt().shifted(2)).containsExactly(2, 0);
    }

    private static double[] noise(int samples) {
        SplittableRandom random = new SplittableRandom(samples);
        double[] noise = new double[samples];
        Arrays.setAll(noise, t -> random.nextGaussian());
        return noise;
    }

    /** Feeds the source as the second of two components, with a posterior variance of ¼. */
    private static Summary summarise(double[] source, int block) {
        SourceSummaries summaries = new SourceSummaries(2, source.length);
        double[] mean = new double[2 * block];
        double[] variance = new double[2 * block];
        Arrays.fill(variance, 0.25);
        for (int first = 0; first < source.length; first += block) {
            int samples = Math.min(block, source.length - first);
            System.arraycopy(source, first, mean, samples, samples);
            summaries.accept(first, samples, mean, variance);
        }
        return summaries.leading().get(1);
    }
}
