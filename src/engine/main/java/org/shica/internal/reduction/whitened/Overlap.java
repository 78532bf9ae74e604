package org.shica.internal.reduction.whitened;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.plan.Phrases;

/** Which views have samples in common, and the covariance of those that have next to none. */
public record Overlap(Presence presence, int views, long samples, int components) {
    /** On n samples, a p × p correlation has an error of norm 2√(p/n). With fewer than 16 p that is above a half. */
    private static final int SAMPLES_PER_COMPONENT = 16;

    private static final int MAX_NAMED = 20;
    private static final int MAX_SWEEPS = 100;
    private static final double TOLERANCE = 1e-5;

    /** Refuses views that fall into groups with no sample in common, even by way of others. */
    public static void requireLinked(List<ViewInfo> views, Presence presence) {
        List<List<Integer>> parts = parts(presence, views.size(), (i, l) -> presence.share(i, l) > 0);
        if (parts.size() > 1) {
            throw new InvalidInputException("The subjects fall into " + parts.size()
                    + " parts with no sample in common, so nothing links the components of one part with those of"
                    + " another: " + named(views, parts)
                    + ". Fit each part alone, or add subjects who saw what several parts did.");
        }
    }

    /** Returns "[a, b], [c, d]". */
    public static String named(List<ViewInfo> views, List<List<Integer>> parts) {
        return Phrases.listed(parts.stream()
                .map(part -> "["
                        + Phrases.listed(
                                part.stream().map(i -> views.get(i).name()).toList(), MAX_NAMED) + "]")
                .toList());
    }

    /** Returns the groups of views between which there are only a few samples in common, or none. */
    public List<List<Integer>> firmParts() {
        return parts(presence, views, (i, l) -> !isThin(i, l));
    }

    /**
     * Replaces the blocks of the pairs that hardly overlap. In the model every block off the diagonal is A_i A_lᵀ, and
     * the other pairs determine each A_i. A block of zeros would say that the two views share nothing.
     *
     * @param covariance mp × mp, each block over its pair's common samples; it is changed in place
     */
    void complete(Matrix covariance, Workers workers) {
        List<int[]> thin = IntStream.range(0, views)
                .boxed()
                .flatMap(i -> IntStream.range(0, i).filter(l -> isThin(i, l)).mapToObj(l -> new int[] {i, l}))
                .toList();
        if (thin.isEmpty()) {
            return;
        }
        Matrix[] loadings = loadings(covariance, workers);
        thin.forEach(pair -> set(covariance, pair, loadings[pair[0]].timesTransposed(loadings[pair[1]])));
    }

    /** Minimises the blocks' squared errors, weighted by their samples, one view at a time. */
    private Matrix[] loadings(Matrix covariance, Workers workers) {
        int p = components;
        Matrix weights = Matrix.of(views, views, (i, l) -> i == l ? 0 : presence.share(i, l));
        Matrix weighted = Matrix.of(views * p, views * p, (r, c) -> weights.get(r / p, c / p) * covariance.get(r, c));
        Matrix stacked = Eigen.leading(weighted, p).vectors().transposed().scaled(Math.sqrt(views));
        Matrix[] loadings = new Matrix[views];
        Matrix[] squares = new Matrix[views];
        Matrix[] roots = new Matrix[views];
        Arrays.setAll(loadings, i -> stacked.block(i * p, 0, p, p));
        Arrays.setAll(squares, i -> loadings[i].transposedTimes(loadings[i]));
        Arrays.setAll(roots, i -> Eigen.inverseRoot(block(covariance, i, i)));
        double change = 1;
        for (int sweep = 0; sweep < MAX_SWEEPS && change > TOLERANCE; sweep++) {
            workers.checkCancelled();
            change = 0;
            for (int i = 0; i < views; i++) {
                Matrix normal = new Matrix(p, p);
                for (int l = 0; l < views; l++) {
                    Vectors.addScaled(normal.data(), weights.get(i, l), squares[l].data());
                }
                Matrix next = bounded(
                        weighted.block(i * p, 0, p, views * p).times(stacked).times(Eigen.pseudoInverse(normal)),
                        roots[i]);
                double[] step = roots[i].times(next.plus(-1, loadings[i])).data();
                change = Math.max(change, Math.sqrt(Vectors.dot(step, step) / p));
                loadings[i] = next;
                squares[i] = next.transposedTimes(next);
                stacked.setBlock(i * p, 0, next);
            }
        }
        return loadings;
    }

    /** A view cannot share more variance than it has, in any direction. */
    private static Matrix bounded(Matrix loadings, Matrix inverseRoot) {
        Matrix white = inverseRoot.times(loadings);
        return loadings.times(Eigen.of(white.transposedTimes(white)).map(value -> 1 / Math.sqrt(Math.max(1, value))));
    }

    /** A short recording is no fault of the design, so a pair that has most of what it could have is never thin. */
    private boolean isThin(int view, int other) {
        double common = presence.share(view, other);
        return common * samples < (double) SAMPLES_PER_COMPONENT * components
                && 2 * common < Math.min(presence.share(view), presence.share(other));
    }

    /** A view without any samples is in no part. */
    private static List<List<Integer>> parts(Presence presence, int views, BiPredicate<Integer, Integer> linked) {
        List<Integer> left = new ArrayList<>(IntStream.range(0, views)
                .filter(i -> presence.share(i) > 0)
                .boxed()
                .toList());
        List<List<Integer>> parts = new ArrayList<>();
        while (!left.isEmpty()) {
            List<Integer> part = new ArrayList<>(List.of(left.remove(0)));
            for (int k = 0; k < part.size() && !left.isEmpty(); k++) {
                int member = part.get(k);
                left.removeIf(other -> linked.test(member, other) && part.add(other));
            }
            parts.add(part.stream().sorted().toList());
        }
        return parts;
    }

    private Matrix block(Matrix covariance, int view, int other) {
        return covariance.block(view * components, other * components, components, components);
    }

    private void set(Matrix covariance, int[] pair, Matrix block) {
        covariance.setBlock(pair[0] * components, pair[1] * components, block);
        covariance.setBlock(pair[1] * components, pair[0] * components, block.transposed());
    }
}
