package org.shica.internal.reduction;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shica.Standardization;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Staging;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Projection;
import org.shica.internal.data.Store;
import org.shica.internal.data.clean.Screening;
import org.shica.internal.plan.Settings;

/** A view as whole channels, centred and scaled. Unless a channel's treatment depends on the others, one read does all. */
final class WideView {
    private final ViewInfo info;
    private final ViewReader reader;
    private final Standardization standardization;
    private final Workers workers;
    private @Nullable ChannelScaling scaling;

    WideView(ViewInfo info, ViewReader reader, Settings settings, Workers workers) {
        this.info = info;
        this.reader = reader;
        this.workers = workers;
        standardization = settings.get(Settings.STANDARDIZE);
        boolean allowMissing = settings.get(Settings.ALLOW_MISSING);
        if (allowMissing || !ChannelScaling.scalesEachAlone(info, standardization)) {
            scaling = ChannelScaling.of(info, Screening.of(info, reader, allowMissing, workers), standardization);
        }
    }

    int channels() {
        return info.channels();
    }

    int samples() {
        return (int) info.samples();
    }

    /** Returns what was found in the channels, once they have been copied. */
    ChannelScaling scaling() {
        return Objects.requireNonNull(scaling);
    }

    void copyTo(Store store) {
        int samples = samples();
        int height = Projection.wideBlock(channels(), samples);
        ChannelScaling known = scaling;
        Screening screening = new Screening(info);
        ViewReader source =
                known == null ? reader : known.statistics().centring().apply(reader);
        workers.forEach("", (channels() + height - 1) / height, (index, slot) -> {
            int top = index * height;
            int count = Math.min(height, channels() - top);
            try (Staging block = Staging.of((long) count * samples)) {
                source.read(top, count, 0, samples, block.values(), 0, samples);
                for (int c = 0; c < count; c++) {
                    double factor = known != null
                            ? known.scale()[top + c]
                            : centre(screening, top + c, block.values(), c * samples);
                    if (factor != 1) {
                        Vectors.scale(block.values(), c * samples, (c + 1) * samples, factor);
                    }
                }
                store.write(top, count, 0, samples, block.values(), 0, samples);
            }
        });
        scaling = known != null ? known : ChannelScaling.of(info, screening.finish(), standardization);
        if (known == null && scaling().isAmended()) {
            copyTo(store);
        }
    }

    /** Centres a channel on first sight, and returns its factor. */
    private double centre(Screening screening, int channel, double[] values, int from) {
        double variance = screening.centre(channel, values, from);
        return variance > 0 ? ChannelScaling.ownScale(variance, standardization) : 1;
    }
}
