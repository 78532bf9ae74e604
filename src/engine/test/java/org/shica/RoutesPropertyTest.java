package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.Studies.gap;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.shica.internal.data.DerivedView;
import org.shica.internal.plan.PcaPlan;
import org.shica.internal.plan.Settings;
import org.shica.simulation.Simulation;

/** What holds for a whole fit, whichever route it takes. */
class RoutesPropertyTest {
    private static final List<String> METHODS = List.of("ml", "j", "auto", "corrca", "srm", "groupica");

    /** A view that claims to hold much while open, as a compressed file does. */
    private record Heavy(ViewSource source) implements DerivedView {
        @Override
        public long bytesWhileOpen() {
            return 1 << 30;
        }
    }

    @Property(seed = "1", tries = 12)
    void neitherMemoryNorThreadsChangeABit(
            @ForAll @IntRange(max = 5) int method,
            @ForAll @IntRange(max = 2) int shape,
            @ForAll @IntRange(min = 2, max = 5) int threads) {
        int[] channels = {3, 90, 1700};
        int[] samples = {90_000, 7_000, 420};
        Simulation study = Simulation.laplace(4, 3, samples[shape], threads);
        double[][][] arrays = (shape == 0 ? study : study.sensors(channels[shape], 0.5)).arrays();
        Shica shica = Shica.method(METHODS.get(method)).components(3);
        try (Views views = Views.copyOf(arrays)) {
            SharedModel roomy = shica.threads(1).fit(views);
            SharedModel cramped = shica.resources(
                            Resources.defaults().threads(threads).maxMemory(16 << 20))
                    .fit(Views.of(views.sources().stream().map(Heavy::new).toList()));
            assertSameBits(cramped, roomy);
            assertThat(cramped.diagnostics().plan())
                    .isEqualTo(roomy.diagnostics().plan());
        }
    }

    @Property(seed = "2", tries = 10)
    void theRecordedOptionsGiveTheSameModel(
            @ForAll @IntRange(max = 4) int kind, @ForAll @IntRange(min = 5, max = 60) int channels) {
        Shica shica = List.of(
                        Shica.auto().components(4),
                        Shica.method("corrca").components(2),
                        Shica.auto().autoComponents(),
                        Shica.ml().components(3).reduction(Reduction.SHARED),
                        Shica.j().components(3).autoShrinkage())
                .get(kind);
        double[][][] arrays = Simulation.laplace(5 + channels % 4, 3, 500, channels)
                .sensors(channels, 0.5)
                .arrays();
        SharedModel tuned = Studies.fit(shica, arrays);
        for (Map.Entry<String, String> option : tuned.settings().entrySet()) {
            shica = shica.option(option.getKey(), option.getValue());
        }
        assertSameBits(Studies.fit(shica, arrays), tuned);
    }

    @Test
    void thePlanNamesTheRoutes() {
        double[][][] narrow = Simulation.laplace(3, 2, 300, 1).arrays();
        double[][][] wide = Simulation.laplace(3, 2, 100, 1).sensors(900, 0.5).arrays();
        assertThat(Studies.fit(Shica.j(), narrow).diagnostics().plan().get("pca"))
                .contains("channels", "one read");
        assertThat(Studies.fit(Shica.j().components(2), wide)
                        .diagnostics()
                        .plan()
                        .get("pca"))
                .contains("samples");
        assertThat(Studies.fit(Shica.pooled().components(2), wide)
                        .diagnostics()
                        .plan()
                        .get("shared"))
                .contains("640 sums");
    }

    @Test
    void aLargeSquareViewIsIteratedOnEitherSideOfSquare() {
        for (int channels : new int[] {7_999, 8_000, 8_001}) {
            assertThat(PcaPlan.of(ViewInfo.of("view", channels, 8_000), 20, Settings.DEFAULTS)
                            .route())
                    .isEqualTo(PcaPlan.Route.ITERATIVE);
        }
    }

    @Test
    void aDriftThatSurvivesTheFilterGetsOtherAdvice() {
        double[][][] arrays = Simulation.laplace(4, 2, 4_000, 1).arrays();
        for (double[][] view : arrays) {
            Arrays.setAll(view[0], t -> view[0][t] + 100.0 * t / 4_000);
        }
        try (Views plain = Views.copyOf(arrays)) {
            Views timed = plain.describedBy(plain.sources().stream()
                    .map(view -> view.info().withTimeline(view.info().timeline().withSamplingRate(1)))
                    .toList());
            assertThat(Shica.j()
                            .option("high-pass", "0.0001")
                            .checkComponents(true)
                            .fit(timed)
                            .diagnostics()
                            .findings())
                    .filteredOn(found -> found.code() == Finding.Code.DRIFT)
                    .singleElement()
                    .satisfies(found -> assertThat(found.text()).contains("The filter has left some of it"));
        }
    }

    private static void assertSameBits(SharedModel model, SharedModel other) {
        assertThat(model.noiseVariance()).isDeepEqualTo(other.noiseVariance());
        for (int i = 0; i < other.views(); i++) {
            assertThat(gap(model.unmixing(i), other.unmixing(i))).isZero();
            assertThat(gap(model.mixing(i), other.mixing(i))).isZero();
        }
    }
}
