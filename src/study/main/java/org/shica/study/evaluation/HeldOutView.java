package org.shica.study.evaluation;

import java.util.Arrays;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.model.ViewModel;

/**
 * One view's held-out samples, read in blocks and centred as a model centres new data: on the training mean or, if
 * there are runs, each run on its own. Missing samples are NaN. Sums how well each channel is predicted.
 */
final class HeldOutView {
    private static final int BLOCK_CHANNELS = 256;
    private static final int BLOCK_SAMPLES = 512;

    private final ViewSource source;
    private final ViewModel model;
    private final boolean[] used;

    /** Runs × channels. */
    private final double[][] means;

    private final double[] squaredError;
    private final double[] squaredDeviation;

    private interface BlockTask {
        /** Takes channels × samples of one run; {@code sample} counts from the start of the range that is read. */
        void accept(int run, int channel, int sample, Matrix block);
    }

    HeldOutView(ViewSource source, ViewModel model, boolean centresRuns) {
        this.source = source;
        this.model = model;
        ViewInfo info = source.info();
        used = new boolean[info.channels()];
        for (int c = 0; c < used.length; c++) {
            used[c] = Vectors.maxAbs(model.unmixing().column(c)) > 0;
        }
        squaredError = new double[used.length];
        squaredDeviation = new double[used.length];
        means = centresRuns || info.runs().size() > 1 ? runMeans() : new double[][] {model.mean()};
    }

    /** Returns the view's own components, p × length. */
    Matrix components(long first, int length) {
        int components = model.unmixing().rows();
        Matrix unmixed = new Matrix(components, length);
        read(first, length, (run, channel, sample, block) -> {
            Matrix part =
                    model.unmixing().block(0, channel, components, block.rows()).times(centred(block, run, channel));
            unmixed.setBlock(0, sample, part.plus(1, unmixed.block(0, sample, components, block.columns())));
        });
        return unmixed;
    }

    /** Adds the errors of the prediction from a shared response, p × length, at the samples where it is not NaN. */
    void compare(long first, Matrix shared) {
        read(first, shared.columns(), (run, channel, sample, block) -> {
            Matrix actual = centred(block, run, channel);
            Matrix predicted = model.mixing()
                    .block(channel, 0, block.rows(), shared.rows())
                    .times(shared.block(0, sample, shared.rows(), block.columns()));
            for (int c = 0; c < block.rows(); c++) {
                for (int t = 0; t < block.columns(); t++) {
                    double error = actual.get(c, t) - predicted.get(c, t);
                    if (!Double.isNaN(error)) {
                        squaredError[channel + c] += error * error;
                        squaredDeviation[channel + c] += actual.get(c, t) * actual.get(c, t);
                    }
                }
            }
        });
    }

    /** Returns the mean R² of the channels that the model uses and that vary, or NaN if there are none. */
    double r2() {
        Average average = new Average();
        for (int c = 0; c < used.length; c++) {
            if (squaredDeviation[c] > 0) {
                average.add(1 - squaredError[c] / squaredDeviation[c]);
            }
        }
        return average.value();
    }

    private Matrix centred(Matrix block, int run, int channel) {
        int width = block.columns();
        for (int c = 0; c < block.rows(); c++) {
            if (used[channel + c]) {
                Vectors.shift(block.data(), c * width, (c + 1) * width, -means[run][channel + c]);
            } else {
                Arrays.fill(block.data(), c * width, (c + 1) * width, 0);
            }
        }
        return block;
    }

    private double[][] runMeans() {
        double[][] running = new double[source.info().runs().size()][used.length];
        long[][] counts = new long[running.length][used.length];
        read(0, source.info().samples(), (run, channel, sample, block) -> {
            for (int c = 0; c < block.rows(); c++) {
                for (double value : block.row(c)) {
                    if (!Double.isNaN(value)) {
                        running[run][channel + c] += (value - running[run][channel + c]) / ++counts[run][channel + c];
                    }
                }
            }
        });
        return running;
    }

    private void read(long first, long length, BlockTask task) {
        try (ViewReader reader = source.open()) {
            long runStart = 0;
            int run = 0;
            for (long runLength : source.info().runs()) {
                long end = Math.min(runStart + runLength, first + length);
                for (long t = Math.max(runStart, first); t < end; t += BLOCK_SAMPLES) {
                    int samples = (int) Math.min(BLOCK_SAMPLES, end - t);
                    for (int c = 0; c < used.length; c += BLOCK_CHANNELS) {
                        Matrix block = new Matrix(Math.min(BLOCK_CHANNELS, used.length - c), samples);
                        reader.read(c, block.rows(), t, samples, block.data(), 0, samples);
                        task.accept(run, c, (int) (t - first), block);
                    }
                }
                runStart += runLength;
                run++;
            }
        }
    }
}
