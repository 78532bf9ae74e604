package org.shica.simulation;

import java.util.List;
import java.util.SplittableRandom;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;

/** Draws a view's samples page by page, so that they do not depend on the blocks in which they are read. */
record SimulatedView(
        ViewInfo info,
        long seed,
        int view,
        List<SourceKind> kinds,
        double[][] mixing,
        double[] noise,
        double sensorNoise)
        implements ViewSource, ViewReader {
    private static final int PAGE = 256;

    @Override
    public ViewReader open() {
        return this;
    }

    @Override
    public void read(
            int firstChannel, int channels, long firstSample, int samples, double[] into, int offset, int stride) {
        double[][] noisy = new double[kinds.size()][PAGE];
        double[] channel = new double[PAGE];
        for (int done = 0; done < samples; ) {
            long page = (firstSample + done) / PAGE;
            int skip = (int) ((firstSample + done) % PAGE);
            int count = Math.min(PAGE - skip, samples - done);
            drawComponents(page, skip + count, noisy);
            for (int c = 0; c < channels; c++) {
                mix(firstChannel + c, page, skip + count, noisy, channel);
                System.arraycopy(channel, skip, into, offset + c * stride + done, count);
            }
            done += count;
        }
    }

    double[][] toArrays() {
        int samples = Math.toIntExact(info.samples());
        double[][] rows = new double[info.channels()][samples];
        double[] block = new double[Math.multiplyExact(rows.length, PAGE)];
        for (int first = 0; first < samples; first += PAGE) {
            int count = Math.min(PAGE, samples - first);
            read(0, rows.length, first, count, block, 0, PAGE);
            for (int c = 0; c < rows.length; c++) {
                System.arraycopy(block, c * PAGE, rows[c], first, count);
            }
        }
        return rows;
    }

    private void drawComponents(long page, int count, double[][] noisy) {
        for (int a = 0; a < noisy.length; a++) {
            SplittableRandom shared = Streams.of(seed, Streams.SOURCES, a, page);
            SplittableRandom own = Streams.of(seed, Streams.NOISE, ((long) view << 32) + a, page);
            SourceKind kind = kinds.get(a);
            for (int t = 0; t < count; t++) {
                noisy[a][t] = kind.draw(shared) + noise[a] * own.nextGaussian();
            }
        }
    }

    private void mix(int channel, long page, int count, double[][] noisy, double[] into) {
        SplittableRandom own = Streams.of(seed, Streams.SENSORS, ((long) view << 32) + channel, page);
        for (int t = 0; t < count; t++) {
            into[t] = sensorNoise == 0 ? 0 : sensorNoise * own.nextGaussian();
        }
        for (int a = 0; a < noisy.length; a++) {
            double weight = mixing[channel][a];
            double[] component = noisy[a];
            for (int t = 0; t < count; t++) {
                into[t] += weight * component[t];
            }
        }
    }
}
