package org.shica.internal.data.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.shica.internal.arithmetic.linalg.Matrix;

class LeftOutMomentsTest {
    private static final int SAMPLES = 20;

    @Property(seed = "1", tries = 30)
    void fromACovarianceTheyAreThoseOfTheSamples(
            @ForAll @IntRange(min = 2, max = 6) int m, @ForAll @IntRange(min = 1, max = 5) int p, @ForAll long seed) {
        Random random = new Random(seed);
        Matrix[] views = new Matrix[m];
        Matrix[] first = new Matrix[m];
        Matrix[] second = new Matrix[m];
        Arrays.setAll(views, i -> normal(p, SAMPLES, random));
        Arrays.setAll(first, i -> normal(p, p, random));
        Arrays.setAll(second, i -> normal(p, p, random));
        Matrix stacked = Arrays.stream(views).reduce(Matrix::stacked).orElseThrow();
        Moments moments = new DenseMoments(stacked.timesTransposed(stacked), p);
        assertNaive(LeftOutMoments.of(first, second, moments), first, second, views);
        assertNaive(LeftOutMoments.of(first, first, moments), first, first, views);
    }

    @Property(seed = "1", tries = 30)
    void fromProductsOfViewsOfAnyHeightToo(
            @ForAll @IntRange(min = 2, max = 6) int m, @ForAll @IntRange(min = 1, max = 5) int p, @ForAll long seed) {
        Random random = new Random(seed);
        Matrix[] views = new Matrix[m];
        Matrix[] filters = new Matrix[m];
        Matrix[] own = new Matrix[m];
        Matrix[] withView = new Matrix[m];
        Arrays.setAll(views, i -> normal(random.nextInt(1, 9), SAMPLES, random));
        Arrays.setAll(filters, i -> normal(p, views[i].rows(), random));
        Arrays.setAll(own, i -> filters[i].times(views[i]).timesTransposed(views[i]));
        Arrays.setAll(withView, i -> sumWithout(i, filters, views).timesTransposed(views[i]));
        assertNaive(LeftOutMoments.ofProducts(filters, own, withView), filters, filters, views);
    }

    private static void assertNaive(LeftOutMoments found, Matrix[] first, Matrix[] second, Matrix[] views) {
        for (int i = 0; i < views.length; i++) {
            Matrix others = sumWithout(i, first, views);
            assertThat(found.withView()[i].data())
                    .containsExactly(others.timesTransposed(views[i]).data(), within(1e-9));
            assertThat(found.betweenOthers()[i].data())
                    .containsExactly(
                            others.timesTransposed(sumWithout(i, second, views)).data(), within(1e-9));
        }
    }

    private static Matrix sumWithout(int view, Matrix[] operators, Matrix[] views) {
        Matrix sum = new Matrix(operators[0].rows(), SAMPLES);
        for (int l = 0; l < views.length; l++) {
            sum = sum.plus(l == view ? 0 : 1, operators[l].times(views[l]));
        }
        return sum;
    }

    private static Matrix normal(int rows, int columns, Random random) {
        return Matrix.of(rows, columns, (r, c) -> random.nextGaussian());
    }
}
