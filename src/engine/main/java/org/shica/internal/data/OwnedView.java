package org.shica.internal.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.runtime.Memory;

/** A copy of a caller's array in native memory. */
public final class OwnedView implements ViewSource, AutoCloseable {
    /** A shorter view is one tile, so that padding cannot bloat a wide one. */
    private static final int MIN_TILED = 16 * Kernels.TILE;

    private final ViewInfo info;
    private final Store store;

    private OwnedView(ViewInfo info, IntFunction<double[]> channels) {
        this.info = info;
        int samples = (int) info.samples();
        Memory.require(0, 8L * samples * info.channels(), "A copy of " + info.name(), "use Views.wrap or Views.of");
        store = new Store(
                info.channels(), samples, samples < MIN_TILED ? samples : Kernels.TILE, 1, false, Memory.UNLIMITED);
        for (int c = 0; c < info.channels(); c++) {
            store.write(c, 1, 0, samples, channels.apply(c), 0, samples);
        }
    }

    /** Makes several copies, and frees the earlier ones if one fails. */
    public static List<OwnedView> copyAll(int count, IntFunction<OwnedView> copier) {
        List<OwnedView> copies = new ArrayList<>();
        try {
            for (int i = 0; i < count; i++) {
                copies.add(copier.apply(i));
            }
            return copies;
        } catch (RuntimeException | Error e) {
            copies.forEach(OwnedView::close);
            throw e;
        }
    }

    public static OwnedView copyOf(String name, double[][] values) {
        return new OwnedView(shape(name, values.length, c -> values[c].length), c -> values[c]);
    }

    public static OwnedView copyOf(String name, float[][] values) {
        ViewInfo info = shape(name, values.length, c -> values[c].length).withSinglePrecision();
        double[] widened = new double[values[0].length];
        return new OwnedView(info, c -> {
            for (int t = 0; t < widened.length; t++) {
                widened[t] = values[c][t];
            }
            return widened;
        });
    }

    @Override
    public ViewInfo info() {
        return info;
    }

    @Override
    @SuppressWarnings("UnnecessaryMethodReference") // Closing the reader must not close the store.
    public ViewReader open() {
        return store::read;
    }

    @Override
    public boolean resident() {
        return true;
    }

    @Override
    public void close() {
        store.close();
    }

    private static ViewInfo shape(String name, int channels, IntUnaryOperator length) {
        ViewInfo info = ViewInfo.of(name, channels, channels == 0 ? 0 : length.applyAsInt(0));
        for (int c = 1; c < channels; c++) {
            if (length.applyAsInt(c) != info.samples()) {
                throw new InvalidInputException(name + ": channel " + c + " has " + length.applyAsInt(c)
                        + " samples, but channel 0 has " + info.samples() + ". Give channels of one length.");
            }
        }
        return info;
    }
}
