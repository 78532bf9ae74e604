package org.shica.internal.reduction;

import org.jspecify.annotations.Nullable;
import org.shica.Standardization;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.data.clean.Screening;
import org.shica.internal.data.rows.Gram;
import org.shica.internal.data.rows.TallMatrix;

/**
 * A view as whole channels, centred and scaled. Unless a channel's treatment depends on the others, the first sweep
 * also finds the means: until {@link #scaling} is called, read every channel once, or none.
 */
final class WideView implements TallMatrix.Rows {
    private final int index;
    private final ViewInfo info;
    private final ViewReader reader;
    private final Standardization standardization;
    private final Workers workers;
    private final Screening firstSweep;
    private volatile boolean swept;
    private @Nullable ChannelScaling scaling;

    WideView(
            int index,
            ViewInfo info,
            ViewReader reader,
            Standardization standardization,
            boolean allowMissing,
            Workers workers) {
        this.index = index;
        this.info = info;
        this.reader = reader;
        this.standardization = standardization;
        this.workers = workers;
        firstSweep = new Screening(info);
        if (allowMissing || !ChannelScaling.scalesEachAlone(info, standardization)) {
            scaling =
                    ChannelScaling.of(index, info, Screening.of(info, reader, allowMissing, workers), standardization);
        }
    }

    int channels() {
        return info.channels();
    }

    int samples() {
        return (int) info.samples();
    }

    ChannelScaling scaling() {
        if (scaling == null) {
            ChannelStatistics statistics = swept ? firstSweep.finish() : Screening.of(info, reader, false, workers);
            scaling = ChannelScaling.of(index, info, statistics, standardization);
        }
        return scaling;
    }

    /** Returns the n × n Gram matrix, in double precision. */
    Matrix gram() {
        Samples rows = (first, count, into, stride) -> read(first, count, into);
        return new Gram(1, samples(), channels(), Blas.Form.TRANSPOSED).sum(() -> rows, 1, workers, "")[0];
    }

    @Override
    public void read(long first, int count, double[] into) {
        int samples = samples();
        ChannelScaling known = scaling;
        swept = true;
        (known == null ? reader : known.statistics().centring().apply(reader))
                .read((int) first, count, 0, samples, into, 0, samples);
        for (int c = 0; c < count; c++) {
            int channel = (int) first + c;
            double factor = known == null ? centre(channel, into, c * samples) : known.scale()[channel];
            if (factor != 1) {
                Vectors.scale(into, c * samples, (c + 1) * samples, factor);
            }
        }
    }

    /** Centres a channel on first sight, and returns its factor. */
    private double centre(int channel, double[] values, int from) {
        double variance = firstSweep.centre(channel, values, from);
        return variance > 0 ? ChannelScaling.ownScale(variance, standardization) : 1;
    }
}
