package org.shica.internal.reduction;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.BlockSum;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.plan.SrmPlan;

/**
 * A response as weights W on the stacked channels of long views, S = XᵀW. All that SRM needs is then in XXᵀW, and
 * nothing on the heap has the recording's length.
 */
final class ChannelSpace implements ResponseSpace {

    /** So many samples of all channels stay in cache between the two products of a sweep. */
    private static final int STRIP = 64;

    private final List<ChannelSpectrum> spectra;
    private final int[] firstRows;

    private final Workers workers;

    private final boolean single;
    private final UnaryOperator<Matrix> gram;

    /** Keeps the views' channels until the owner closes. */
    ChannelSpace(
            List<ChannelSpectrum> spectra,
            Executors views,
            int components,
            SrmPlan plan,
            Workers workers,
            Owner owner) {
        this.spectra = spectra;
        this.workers = workers;
        List<Executors.Band> bands = spectra.stream()
                .map(spectrum -> ChannelRows.band(spectrum.scaling()))
                .toList();
        firstRows = new int[spectra.size() + 1];
        Arrays.setAll(
                firstRows,
                i -> i == 0
                        ? 0
                        : Math.addExact(firstRows[i - 1], bands.get(i - 1).height()));
        single = plan.single() && spectra.stream().allMatch(spectrum -> spectrum.suitsSingle(components));
        StackedRows rows = views.stack("", bands, STRIP, single, owner);
        BlockSum sweep = BlockSum.gramTimes(rows.height(), components);
        gram = plan.summed() ? rows.gram(workers)::times : weights -> rows.sum(sweep, weights, single, workers);
    }

    @Override
    public int dimension() {
        return firstRows[spectra.size()];
    }

    @Override
    public boolean single() {
        return single;
    }

    @Override
    public Products products(Matrix response) {
        Matrix image = gram.apply(response);
        return new Products() {
            @Override
            public Matrix moment() {
                Matrix moment = response.transposedTimes(image);
                return moment.plus(1, moment.transposed()).scaled(0.5);
            }

            @Override
            public Matrix overlap(int view) {
                Matrix part = part(image, view);
                return part.transposedTimes(part);
            }

            @Override
            public Matrix combined(Matrix[] weights) {
                Matrix stack = new Matrix(image.rows(), image.columns());
                workers.forWork(32.0 * image.data().length * image.columns())
                        .forEach(
                                "",
                                weights.length,
                                (i, slot) -> stack.setBlock(
                                        firstRows[i], 0, part(image, i).times(weights[i])));
                return stack;
            }
        };
    }

    @Override
    public List<ViewReduction> reductions(Matrix response) {
        Matrix image = gram.apply(response);
        ViewReduction[] reductions = new ViewReduction[spectra.size()];
        workers.forEach(
                "",
                reductions.length,
                (i, slot) -> reductions[i] = spectra.get(i)
                        .nearest(spectra.get(i).scaling().spread(part(image, i).transposed())));
        return List.of(reductions);
    }

    private int channels(int view) {
        return firstRows[view + 1] - firstRows[view];
    }

    private Matrix part(Matrix stack, int view) {
        return stack.block(firstRows[view], 0, channels(view), stack.columns());
    }
}
