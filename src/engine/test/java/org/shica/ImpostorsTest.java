package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.Planted.findings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.ComponentQuality.Verdict;
import org.shica.Finding.Code;

class ImpostorsTest {
    private static final int N = 3000;

    private static long sound(SharedModel model) {
        return model.diagnostics().componentQuality().stream()
                .filter(quality -> quality.verdict() == Verdict.SOUND)
                .count();
    }

    private static Shica method(String name, int components) {
        return Shica.method(name).components(components).checkComponents(true);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "ml"})
    void humIsNotSoundThoughItsSizeVariesAlikeInEveryone(String name) {
        Planted study = Planted.of(16, N, 1);
        double[] hum = new double[N];
        Arrays.setAll(hum, t -> (2 + Math.sin(t / 300.0)) * Math.sin(2 * Math.PI * 59.9 * t / Planted.RATE));
        Arrays.stream(study.views()).forEach(view -> study.mixInto(view, hum));
        SharedModel model = study.fit(method(name, 4));
        assertThat(findings(model, Code.LINE_NOISE).get(0).components()).hasSize(1);
        assertThat(sound(model)).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"200,0,0,1", "200,12,0,0", "1000,0,7,1", "1000,25,7,0"})
    void aPulseIsACopyOnlyIfItComesAtOnce(double rate, int latency, int blur, int copies) {
        Planted study = Planted.of(16, N, 2);
        List<Timeline.Event> flashes = new ArrayList<>();
        double[] pulses = new double[N];
        for (int t = 50; t < N - 50; t += 60 + study.random().nextInt(100)) {
            flashes.add(new Timeline.Event("flash", t, 0));
            for (int k = -blur; k <= blur; k++) {
                for (int at = t + latency + k; at < t + latency + k + 15; at++) {
                    pulses[at] += 3 / Math.sqrt(2 * blur + 1);
                }
            }
        }
        Arrays.stream(study.views()).forEach(view -> study.mixInto(view, pulses));
        SharedModel model =
                study.fit(method("auto", 4), time -> time.withSamplingRate(rate).withEvents(flashes));
        assertThat(findings(model, Code.STIMULUS_COPY)).hasSize(copies);
        assertThat(sound(model)).isEqualTo(4 - copies);
    }

    @ParameterizedTest
    @CsvSource({"auto,false", "auto,true", "ml,false"})
    void aChannelThatRecordsTheStimulusIsNamed(String name, boolean drivesTheBrain) {
        Planted study = Planted.of(16, N, 3);
        double[] sound =
                drivesTheBrain ? study.sources()[0] : Planted.of(1, N, 4).sources()[1];
        for (double[][] view : study.views()) {
            Arrays.setAll(view[9], t -> 3 * sound[t] + 0.3 * study.random().nextGaussian());
            for (int c = 0; drivesTheBrain && c < 16; c++) {
                double[] channel = view[c];
                double noise = c == 9 ? 0 : 3;
                Arrays.setAll(channel, t -> channel[t] + noise * study.random().nextGaussian());
            }
        }
        SharedModel model = study.fit(method(name, drivesTheBrain ? 3 : 4));
        assertThat(findings(model, Code.STIMULUS_COPY)).singleElement().satisfies(found -> {
            assertThat(found.components()).hasSize(1);
            assertThat(found.text()).contains("channel 9");
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 16})
    void aChannelThatIsTheSameInEveryoneIsNamedThoughTheBrainFollowsIt(int channels) {
        Planted study = Planted.of(channels, N, 6);
        for (double[][] view : study.views()) {
            Arrays.setAll(
                    view[2], t -> study.sources()[0][t] + 0.4 * study.random().nextGaussian());
        }
        assertThat(findings(study.fit(method("auto", 3)), Code.STIMULUS_COPY))
                .singleElement()
                .satisfies(found -> {
                    assertThat(found.components()).hasSize(1);
                    assertThat(found.text()).contains("channel 2, which is nearly the same in everyone");
                });
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.7, -0.7})
    void aFilteredCopyIsNamed(double memory) {
        Planted study = Planted.of(10, 1200, 7);
        for (int c = 0; c < 10; c++) {
            double[] original = study.views()[1][c];
            double[] copy = study.views()[4][c];
            Arrays.setAll(copy, t -> original[t] - 5 + (t > 0 ? memory * copy[t - 1] : 0));
        }
        SharedModel model = study.fit(method("auto", 3));
        assertThat(findings(model, Code.NEAR_DUPLICATE))
                .singleElement()
                .satisfies(found -> assertThat(found.views()).containsExactly(1, 4));
        assertThat(sound(model)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "j"})
    void aNearCopyIsNamedWithItsOriginal(String name) {
        Planted study = Planted.of(10, 600, 5);
        assertThat(findings(study.fit(method(name, 3)), Code.NEAR_DUPLICATE)).isEmpty();
        for (int c = 0; c < 10; c++) {
            double[] original = study.views()[1][9 - c];
            Arrays.setAll(study.views()[4][c], t -> Math.rint(20 * original[t]));
        }
        SharedModel model = study.fit(method(name, 3));
        assertThat(findings(model, Code.NEAR_DUPLICATE).get(0).views()).containsExactly(1, 4);
        assertThat(sound(model)).isZero();
    }
}
