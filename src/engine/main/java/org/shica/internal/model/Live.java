package org.shica.internal.model;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.nio.Buffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.LiveTransform;
import org.shica.internal.arithmetic.blas.FrameProduct;
import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.kernel.PosteriorTerms;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.SourceModel;

/**
 * Takes a tile of frames through one product, which unmixes, weighs and adds all the views. A sample that comes out not
 * finite is then done again view by view.
 */
final class Live implements LiveTransform {
    /** A tile of frames has about this many values, so that it stays in cache between the copy and the product. */
    private static final int TILE_VALUES = 1 << 14;

    private static final int MIN_TILE = 16;

    private final SourceModel model;
    private final int components;
    private final int tile;

    /** Each view's first channel in a frame, and then the number of channels. */
    private final int[] borders;

    private final boolean[] used;
    private final double[] mean;
    private final Matrix noiseVariance;
    private final Matrix weights;

    /** p × channels, from a centred frame to the weighted sums of the views' components. */
    private final Matrix operator;

    /** What the product makes of the means, once for each frame of a tile. */
    private final double[] offsets;

    private final FrameProduct product;

    /** For each component the posterior with every view, unless that is a factor, which is then part of the product. */
    private final @Nullable PosteriorTerms[] posteriors;

    private final KernelScratch scratch = new KernelScratch();
    private final double[] unusedSums = new double[Kernels.POSTERIOR_SUMS];
    private final double[] row = new double[TILE];
    private final double[] frame;
    private final boolean[] present;
    private final double[] doubles;
    private final float[] floats;

    Live(SourceModel model, List<ViewModel> views) {
        this.model = model;
        noiseVariance = Matrix.of(views.stream().map(ViewModel::noiseVariance).toArray(double[][]::new));
        components = noiseVariance.columns();
        weights = Matrix.of(views.size(), components, (i, a) -> model.weight(noiseVariance.get(i, a)));
        operator = Matrix.sideBySide(IntStream.range(0, views.size())
                .mapToObj(i -> views.get(i).unmixing().scaledRows(weights.row(i)))
                .toArray(Matrix[]::new));
        mean = views.stream()
                .flatMapToDouble(view -> Arrays.stream(view.mean()))
                .toArray();
        borders = new int[views.size() + 1];
        used = new boolean[mean.length];
        for (int i = 0; i < views.size(); i++) {
            BitSet unused = views.get(i).unusedChannels();
            borders[i + 1] = borders[i] + views.get(i).mean().length;
            for (int c = borders[i]; c < borders[i + 1]; c++) {
                used[c] = !unused.get(c - borders[i]);
                mean[c] = used[c] ? mean[c] : 0;
            }
        }

        tile = Math.max(MIN_TILE, Math.min(TILE, TILE_VALUES / mean.length / MIN_TILE * MIN_TILE));

        frame = new double[mean.length];
        doubles = new double[Math.max(components * TILE, Math.min(TILE_VALUES / 8, tile * mean.length))];
        floats = new float[doubles.length];
        present = new boolean[views.size()];
        Arrays.fill(present, true);
        double[] factors = new double[components];
        Arrays.fill(factors, 1);
        posteriors = new @Nullable PosteriorTerms[components];
        for (int a = 0; a < components; a++) {
            if (model instanceof SourceModel.PosteriorMean
                    && !model.priors().get(a).isCentredGaussian()) {
                posteriors[a] = new PosteriorTerms(model.priors().get(a), Vectors.sum(weights.column(a)));
            } else {
                factors[a] = source(a, 1);
            }
        }
        Matrix scaled = operator.scaledRows(factors);
        product = new FrameProduct(scaled.transposed().data(), components, tile);
        double[] offset = scaled.timesTransposed(Matrix.of(mean)).data();
        offsets = new double[tile * components];
        Arrays.setAll(offsets, k -> offset[k % components]);
    }

    @Override
    public int channels() {
        return mean.length;
    }

    @Override
    public int components() {
        return components;
    }

    @Override
    public void apply(DoubleBuffer frames, int samples, DoubleBuffer sources) {
        run(frames, samples, sources);
    }

    @Override
    public void apply(FloatBuffer frames, int samples, FloatBuffer sources) {
        run(frames, samples, sources);
    }

    @Override
    public void apply(FloatBuffer frames, int samples, DoubleBuffer sources) {
        run(frames, samples, sources);
    }

    @Override
    public void apply(DoubleBuffer frames, int samples, FloatBuffer sources) {
        run(frames, samples, sources);
    }

    private void run(Buffer frames, int samples, Buffer sources) {
        requireRoom(frames, samples, channels(), "frames");
        requireRoom(sources, samples, components, "sources");
        for (int first = 0; first < samples; first += tile) {
            int count = Math.min(tile, samples - first);
            int from = frames.position() + first * channels();
            DoubleBuffer values = frames instanceof DoubleBuffer given
                    ? given
                    : widened((FloatBuffer) frames, from, count * channels());
            int start = frames instanceof DoubleBuffer ? from : 0;
            product.multiply(values, start, count, doubles);
            for (int k = 0; k < count * components; k++) {
                doubles[k] -= offsets[k];
            }
            for (int a = 0; a < components; a++) {
                respond(a, count);
            }
            // A bad value in any channel spoils every component of its sample, so the first shows it.
            for (int t = 0; t < count; t++) {
                if (!Double.isFinite(doubles[t * components])) {
                    withoutBadViews(values, start, t);
                }
            }
            store(sources, sources.position() + first * components, count * components);
        }
    }

    private DoubleBuffer widened(FloatBuffer frames, int from, int length) {
        for (int done = 0; done < length; done += floats.length) {
            int part = Math.min(floats.length, length - done);
            frames.get(from + done, floats, 0, part);
            for (int k = 0; k < part; k++) {
                doubles[k] = floats[k];
            }
            product.frames().put(done, doubles, 0, part);
        }
        return product.frames();
    }

    /** Turns one component's sums into its source, unless they are that already. */
    private void respond(int component, int count) {
        PosteriorTerms posterior = posteriors[component];
        if (posterior == null) {
            return;
        }
        for (int t = 0; t < count; t++) {
            row[t] = doubles[t * components + component];
        }
        posterior.apply(Kernels.active(), row, 0, count, scratch, unusedSums, 0);
        for (int t = 0; t < count; t++) {
            doubles[t * components + component] = row[t];
        }
    }

    private void withoutBadViews(DoubleBuffer frames, int start, int sample) {
        frames.get(start + sample * channels(), frame);
        for (int i = 0; i < present.length; i++) {
            double size = 0;
            for (int c = borders[i]; c < borders[i + 1]; c++) {
                frame[c] = used[c] ? frame[c] - mean[c] : 0;
                size += frame[c] * frame[c];
            }
            present[i] = Double.isFinite(size);
            if (!present[i]) {
                Arrays.fill(frame, borders[i], borders[i + 1], 0);
            }
        }
        for (int a = 0; a < components; a++) {
            doubles[sample * components + a] =
                    source(a, Vectors.dot(operator.data(), a * frame.length, frame, 0, frame.length));
        }
    }

    /** Takes the weighted sum over the views that are present. */
    private double source(int component, double sum) {
        double signal = 0;
        double noise = 0;
        for (int i = 0; i < present.length; i++) {
            double weight = present[i] ? weights.get(i, component) : 0;
            signal += weight;
            noise += weight * weight * noiseVariance.get(i, component);
        }
        return model.mean(component, sum, signal, noise);
    }

    private void store(Buffer sources, int from, int length) {
        if (sources instanceof DoubleBuffer wanted) {
            wanted.put(from, doubles, 0, length);
            return;
        }
        for (int k = 0; k < length; k++) {
            floats[k] = (float) doubles[k];
        }
        ((FloatBuffer) sources).put(from, floats, 0, length);
    }

    private static void requireRoom(Buffer buffer, int samples, int width, String what) {
        if (samples < 0 || buffer.remaining() < (long) samples * width) {
            throw new InvalidInputException("The buffer of " + what + " has " + buffer.remaining()
                    + " values from its position to its limit, which is not enough for " + samples + " samples of "
                    + width + ". Check the number of samples, and flip or rewind a buffer that was just filled.");
        }
    }
}
