package org.shica.internal.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Stack;
import org.shica.internal.data.StoredPrecision;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.plan.PcaPlan;
import org.shica.internal.plan.Settings;

/** Each fold's covariance of all views' channels. One read gives those, and with them all that screening would. */
final class JointFolds {
    private final List<CovarianceSums> folds;
    private final CovarianceSums whole;
    private final int[] channels;
    private final List<ChannelSpectrum> spectra;

    private JointFolds(List<CovarianceSums> folds, int[] channels, List<ViewInfo> infos, Settings settings) {
        this.folds = folds;
        this.channels = channels;
        whole = CovarianceSums.empty(channels);
        folds.forEach(whole::merge);
        spectra = IntStream.range(0, channels.length)
                .mapToObj(i -> Pca.ofSums(infos.get(i), whole, i, PcaPlan.wanted(settings), settings))
                .toList();
    }

    /** Returns nothing if a value is not finite, or if single precision does not resolve a view's rank. */
    static Optional<JointFolds> of(
            List<ViewSource> views, List<Span> cut, boolean single, Settings settings, Workers workers) {
        try (Owner owner = new Owner()) {
            Stack stack = new LocalExecutors(views, workers).sideBySide(owner);

            List<CovarianceSums> folds = new ArrayList<>();
            workers.inTurn(Pca.STAGE, cut.size(), (fold, slot) -> {
                if (folds.stream().allMatch(CovarianceSums::isFinite)) {
                    folds.add(
                            CovarianceSums.of(stack, cut.get(fold), single, workers, cut.size() == 1 ? Pca.STAGE : ""));
                }
            });
            if (!folds.stream().allMatch(CovarianceSums::isFinite)) {
                return Optional.empty();
            }
            List<ViewInfo> infos = IntStream.range(0, views.size())
                    .mapToObj(i -> StoredPrecision.detected(
                            views.get(i).info(), stack.readers().get(i)))
                    .toList();
            return Optional.of(new JointFolds(folds, stack.channels(), infos, settings))
                    .filter(found -> !single
                            || IntStream.range(0, views.size())
                                    .allMatch(i -> found.suitsSingle(i, PcaPlan.wanted(settings))));
        }
    }

    List<ChannelSpectrum> spectra() {
        return spectra;
    }

    /** Returns a fold's sums of the products of some views' {@link ChannelRows}, and in a last column those of the rows. */
    Matrix sums(int fold, int[] used) {
        int total = Arrays.stream(used)
                .map(i -> spectra.get(i).scaling().kept().length)
                .sum();
        int[] rows = new int[total];
        double[] scale = new double[total];
        double[] offset = new double[total];
        int row = 0;
        for (int i : used) {
            ChannelScaling view = spectra.get(i).scaling();
            int top = Arrays.stream(channels, 0, i).sum();
            double[] gap = folds.get(fold).mean(i);
            Vectors.addScaled(gap, -1, whole.mean(i));
            double level = view.level();
            for (int c : view.kept()) {
                rows[row] = top + c;
                scale[row] = level * view.scale()[c];
                offset[row++] = gap[c];
            }
        }
        Matrix covariance = folds.get(fold).covariance();
        double n = (double) folds.get(fold).samples();
        return Matrix.of(
                total,
                total + 1,
                (r, c) -> n
                        * scale[r]
                        * (c == total
                                ? offset[r]
                                : scale[c] * (covariance.get(rows[r], rows[c]) + offset[r] * offset[c])));
    }

    CovarianceSums whole() {
        return whole;
    }

    private boolean suitsSingle(int view, int components) {
        ChannelSpectrum spectrum = spectra.get(view);
        return Arrays.stream(whole.squaredPeaks(view)).allMatch(peak -> peak == 0 || peak > SamplePca.MIN_VARIANCE)
                && spectrum.rank() >= components
                && spectrum.suitsSingle(components);
    }
}
