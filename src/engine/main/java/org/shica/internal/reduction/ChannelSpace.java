package org.shica.internal.reduction;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shica.Precision;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Projection;
import org.shica.internal.data.Samples;
import org.shica.internal.data.Stack;
import org.shica.internal.data.TileStore;
import org.shica.internal.data.pass.DataPass;
import org.shica.internal.data.pass.Response;
import org.shica.internal.data.rows.LocalRows;
import org.shica.internal.data.rows.RemoteViews;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.data.rows.TallMatrix;

/**
 * A response as weights W on the stacked channels of long views, S = XᵀW. All that SRM needs is then in XXᵀW, and
 * nothing on the heap has the recording's length.
 */
final class ChannelSpace implements ResponseSpace {
    /** Up to this many channels for each component, summing XXᵀ costs less than the iterations' sweeps over X. */
    private static final int SUMMED_CHANNELS = 64;

    private static final int MAX_SUMMED_CHANNELS = 2048;

    /** Sweeps of fewer operations are quick enough in double precision. */
    private static final double MIN_SINGLE_FLOPS = 2e8;

    private final List<LongSpectrum> spectra;
    private final int[] firstRows;
    private final long samples;
    private final Workers workers;
    private final Owner owner = new Owner();
    private final boolean single;
    private final UnaryOperator<Matrix> gram;

    /** Takes one source for each spectrum. */
    ChannelSpace(
            List<LongSpectrum> spectra,
            List<ViewSource> sources,
            int components,
            boolean allowSingle,
            Workers workers) {
        this.spectra = spectra;
        this.workers = workers;
        samples = spectra.get(0).scaling().info().samples();
        firstRows = new int[spectra.size() + 1];
        for (int i = 0; i < spectra.size(); i++) {
            firstRows[i + 1] =
                    Math.addExact(firstRows[i], spectra.get(i).scaling().scale().length);
        }
        int channels = dimension();
        boolean summed = channels <= Math.min(Math.min(MAX_SUMMED_CHANNELS, SUMMED_CHANNELS * components), samples);
        single = allowSingle
                && !summed
                && 4.0 * channels * samples * components >= MIN_SINGLE_FLOPS
                && spectra.stream().allMatch(spectrum -> spectrum.suitsSingle(components));
        try {
            Optional<RemoteViews> remote = RemoteViews.of(sources);
            gram = remote.isPresent() ? onExecutors(remote.get(), summed) : here(open(sources), summed);
        } catch (RuntimeException | Error e) {
            owner.close();
            throw e;
        }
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
                (i, slot) ->
                        reductions[i] = spectra.get(i).nearest(part(image, i).transposed()));
        return List.of(reductions);
    }

    @Override
    public void close() {
        owner.close();
    }

    private UnaryOperator<Matrix> here(List<ViewReader> readers, boolean summed) {
        if (!summed) {
            return owner.own(new TallMatrix(samples, dimension(), single, bySample(readers), workers))::gramTimes;
        }
        Samples stack = (first, count, into, stride) -> {
            for (int i = 0; i < readers.size(); i++) {
                readers.get(i).read(0, channels(i), first, count, into, firstRows[i] * stride, stride);
            }
        };
        return new LocalRows(() -> stack, dimension(), samples, workers).gram()::times;
    }

    private UnaryOperator<Matrix> onExecutors(RemoteViews views, boolean summed) {
        StackedRows rows = views.stack(
                IntStream.range(0, spectra.size()).map(this::channels).toArray(),
                i -> {
                    ChannelScaling scaling = spectra.get(i).scaling();
                    return (view, opened, team) -> new Stack(
                            List.of(normalised(scaling, opened.own(view.open()))), new int[] {scaling.scale().length});
                },
                single,
                owner);
        if (summed) {
            return rows.gram()::times;
        }
        DataPass pass = rows.pass(single ? Precision.SINGLE : Precision.DOUBLE, owner);
        return weights -> pass.run(weights.transposed(), Response.LINEAR)
                .cross()
                .transposed()
                .scaled((double) samples);
    }

    private int channels(int view) {
        return firstRows[view + 1] - firstRows[view];
    }

    private Matrix part(Matrix stack, int view) {
        return stack.block(firstRows[view], 0, channels(view), stack.columns());
    }

    /** Views that hold too much memory to be open together, as compressed files may, are first copied in turn. */
    private List<ViewReader> open(List<ViewSource> sources) {
        List<ViewReader> readers = new ArrayList<>();
        if (Memory.holds(
                4 * sources.stream().mapToLong(ViewSource::bytesWhileOpen).sum(), workers.resources())) {
            for (int i = 0; i < sources.size(); i++) {
                readers.add(normalised(
                        spectra.get(i).scaling(), owner.own(sources.get(i).open())));
            }
            return readers;
        }
        TileStore store = owner.own(TileStore.create(dimension(), samples, workers.resources()));
        for (int i = 0; i < sources.size(); i++) {
            int top = firstRows[i];
            int width = Projection.longBlock(channels(i), samples);
            double[] block = new double[channels(i) * width];
            try (ViewReader reader = sources.get(i).open()) {
                ViewReader view = normalised(spectra.get(i).scaling(), reader);
                for (long first = 0; first < samples; first += width) {
                    workers.checkCancelled();
                    int count = (int) Math.min(width, samples - first);
                    view.read(0, channels(i), first, count, block, 0, width);
                    store.write(top, channels(i), first, count, block, 0, width);
                }
            }
            readers.add((channel, rows, first, count, into, offset, stride) ->
                    store.read(top + channel, rows, first, count, into, offset, stride));
        }
        return readers;
    }

    private static ViewReader normalised(ChannelScaling scaling, ViewReader reader) {
        double[] factors = Vectors.scaled(scaling.scale(), 1 / Math.sqrt(scaling.meanVariance()));
        ViewReader centred = scaling.statistics().centring().apply(reader);
        return (channel, rows, first, count, into, offset, stride) -> {
            centred.read(channel, rows, first, count, into, offset, stride);
            for (int c = 0; c < rows; c++) {
                Vectors.scale(into, offset + c * stride, offset + c * stride + count, factors[channel + c]);
            }
        };
    }

    /** Returns Xᵀ, since products run quickest with each sample's channels side by side. */
    private TallMatrix.Rows bySample(List<ViewReader> readers) {
        int width = dimension();
        int widest = spectra.stream()
                .mapToInt(spectrum -> spectrum.scaling().scale().length)
                .max()
                .orElseThrow();
        return (first, count, into) -> {
            // An odd stride keeps a sample's channels in different sets of the cache.
            int stride = count | 1;
            double[] block = new double[widest * stride];
            for (int i = 0; i < readers.size(); i++) {
                int rows = channels(i);
                readers.get(i).read(0, rows, first, count, block, 0, stride);
                for (int t = 0; t < count; t++) {
                    int start = t * width + firstRows[i];
                    for (int c = 0; c < rows; c++) {
                        into[start + c] = block[c * stride + t];
                    }
                }
            }
        };
    }
}
