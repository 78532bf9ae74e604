package org.shica.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Finding;
import org.shica.Finding.Code;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;

/** Views 0 to 4 have the first half of the time, views 5 to 9 the second, and any further ones have all. */
class GappedDesignTest {
    private static final int N = 8000;

    @ParameterizedTest
    @ValueSource(strings = {"auto", "pooled", "ml", "j"})
    void viewsThatNeverOverlapDoNotDisagree(String method) {
        Simulation truth = Simulation.gaussian(12, 3, N, 1);
        SharedModel model = fit(Shica.method(method).checkComponents(true), halves(truth.arrays(), 0));

        assertThat(model.diagnostics().findings())
                .extracting(Finding::code)
                .doesNotContain(Code.GROUPS_OF_VIEWS, Code.UNLINKED_VIEWS, Code.LITTLE_SHARED);
        assertThat(model.diagnostics().sharedComponents()).isEqualTo(3);
        assertThat(Amari.distance(model, truth)).isLessThan(0.05);
    }

    @Test
    void shicaJFindsTheNoiseThatItFindsWithoutGaps() {
        Simulation truth = Simulation.gaussian(12, 3, N, 2);
        double[][] whole = fit(Shica.j(), truth.arrays()).noiseVariance();
        double[][] gapped = fit(Shica.j(), halves(truth.arrays(), 0)).noiseVariance();
        for (int i = 0; i < whole.length; i++) {
            assertThat(Arrays.stream(gapped[i]).sorted().toArray())
                    .containsExactly(Arrays.stream(whole[i]).sorted().toArray(), within(0.15));
        }
    }

    @Test
    void groupsThatOverlapAndDisagreeAreStillFound() {
        double[][][] arrays = Simulation.gaussian(12, 3, N, 3).arrays();
        double[][][] others = Simulation.gaussian(6, 3, N, 4).arrays();
        for (int i = 0; i < arrays.length; i++) {
            arrays[i] = i % 2 == 0 ? arrays[i] : others[i / 2];
            for (double[] channel : arrays[i]) {
                Arrays.fill(channel, i * 500, i * 500 + 1500, Double.NaN);
            }
        }
        assertThat(fit(Shica.j().checkComponents(true), arrays).diagnostics().findings())
                .extracting(Finding::code)
                .contains(Code.GROUPS_OF_VIEWS);
    }

    @ParameterizedTest
    @MethodSource("org.shica.Shica#methods")
    void declaredPartsAreRefusedBeforeAnythingIsRead(String method) {
        record Unread(ViewInfo info) implements ViewSource {
            @Override
            public ViewReader open() {
                throw new AssertionError("read");
            }
        }
        List<Unread> views = IntStream.range(0, 4)
                .mapToObj(i -> {
                    ViewInfo info = ViewInfo.of("s" + i, 3, 200);
                    Span gap = new Span(i % 2 * 100L, i % 2 * 100L + 100);
                    return new Unread(info.withTimeline(info.timeline().alsoMissing(List.of(gap))));
                })
                .toList();
        assertThatThrownBy(() -> Shica.method(method).fit(Views.of(views)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("2 parts", "[s0, s2], [s1, s3]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "pooled", "ml", "j"})
    void partsThatOnlyTheSamplesShowAreRefused(String method) {
        double[][][] arrays = halves(Simulation.gaussian(10, 3, N, 1).arrays(), 0);
        assertThatThrownBy(() -> fit(Shica.method(method), arrays))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("2 parts", "view 4], [view 5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "ml", "j"})
    void aLinkOfAFewSamplesIsNamed(String method) {
        double[][][] arrays = halves(Simulation.gaussian(10, 3, N, 1).arrays(), 10);
        assertThat(fit(Shica.method(method), arrays).diagnostics().findings())
                .filteredOn(found -> found.code() == Code.UNLINKED_VIEWS)
                .singleElement()
                .satisfies(found -> assertThat(found.text()).contains("view 4], [view 5"));
    }

    private static double[][][] halves(double[][][] arrays, int common) {
        for (int i = 0; i < 10; i++) {
            for (double[] channel : arrays[i]) {
                Arrays.fill(channel, i < 5 ? N / 2 + common : 0, i < 5 ? N : N / 2, Double.NaN);
            }
        }
        return arrays;
    }

    private static SharedModel fit(Shica method, double[][][] arrays) {
        try (Views views = Views.copyOf(arrays)) {
            return method.allowMissing(true).fit(views);
        }
    }
}
