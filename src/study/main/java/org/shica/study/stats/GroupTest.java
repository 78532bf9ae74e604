package org.shica.study.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.shica.InvalidInputException;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.plan.Phrases;

/**
 * Tests subjects' agreement or delays against a covariate by permuting subjects. These depend on one another, but the
 * fit never saw the covariate, so under the null every order is as likely. With covariates to adjust for, it is what those
 * leave over that is permuted, and they are fitted again in each draw (Freedman and Lane). The statistic is the share of
 * that rest, of Fisher's z or of the delays, that the covariate explains, which ranks as t and F do.
 */
final class GroupTest {
    static final int DRAWS = 9999;
    static final String CORRELATION = "r";
    static final String SHARE = "eta squared";

    private static final int MIN_SUBJECTS = 4;
    private static final double MAX_CORRELATION = 1 - 1e-9;

    /** A vector that keeps less of its length than this, beside others, is a sum of them but for rounding. */
    private static final double INDEPENDENT = 1e-9;

    private final Covariate covariate;
    private final List<String> adjustedFor;
    private final int[] subjects;
    private final Column tested;

    /** Orthonormal vectors over the subjects, which span a constant and what is adjusted for. */
    private final List<double[]> nuisance = new ArrayList<>();

    /** Those that the covariate adds. */
    private final List<double[]> design;

    /** Refuses a covariate that cannot be tested, before the agreements are worked out. It is not adjusted for itself. */
    GroupTest(Covariate covariate, List<Covariate> adjustments, int views) {
        this.covariate = covariate;
        List<Covariate> others = adjustments.stream()
                .filter(other -> !other.name().equals(covariate.name()))
                .toList();
        adjustedFor = others.stream().map(Covariate::name).toList();
        List<Covariate> all =
                Stream.concat(Stream.of(covariate), others.stream()).toList();
        for (Covariate one : all) {
            if (one.values().size() != views) {
                throw new InvalidInputException(
                        one.name() + " has " + one.values().size() + " values, but the model has " + views
                                + " subjects. Give one for each.");
            }
        }
        subjects = IntStream.range(0, views)
                .filter(i -> all.stream().noneMatch(one -> one.values().get(i).isEmpty()))
                .toArray();
        tested = Column.of(covariate, subjects);
        int levels = tested.levels().size();
        String adjusted = others.isEmpty() ? "" : Phrases.listed(adjustedFor);
        if (subjects.length < MIN_SUBJECTS || levels < 2 || (!tested.quantity() && 2 * levels > subjects.length)) {
            throw new InvalidInputException(covariate.name() + " has " + levels + " distinct values among "
                    + subjects.length + " subjects" + (others.isEmpty() ? "" : " who also have " + adjusted)
                    + ". A test needs " + MIN_SUBJECTS
                    + " subjects or more, and numbers that differ or groups with several subjects each.");
        }
        extend(nuisance, List.of(Arrays.stream(subjects).mapToDouble(i -> 1).toArray()));
        others.forEach(other -> extend(nuisance, Column.of(other, subjects).design()));
        List<double[]> whole = new ArrayList<>(nuisance);
        extend(whole, tested.design());
        design = whole.subList(nuisance.size(), whole.size());
        if (design.size() < tested.design().size() || whole.size() >= subjects.length) {
            throw new InvalidInputException("Among " + subjects.length + " subjects, the effect of " + covariate.name()
                    + " cannot be told from that of " + adjusted + ". Give option 'adjust' fewer columns.");
        }
    }

    private static void extend(List<double[]> basis, List<double[]> vectors) {
        for (double[] vector : vectors) {
            double[] rest = unit(beside(basis, vector));
            if (Vectors.maxAbs(rest) > 0) {
                basis.add(rest);
            }
        }
    }

    /** Returns what an orthonormal basis leaves of a vector. */
    private static double[] beside(List<double[]> basis, double[] vector) {
        double[] rest = vector.clone();
        basis.forEach(axis -> Vectors.addScaled(rest, -Vectors.dot(axis, rest), axis));
        return Vectors.maxAbs(rest) > INDEPENDENT * Vectors.maxAbs(vector) ? rest : new double[rest.length];
    }

    /** Takes m × p correlations, and returns an effect for each component. */
    List<GroupEffect> run(double[][] agreement, SplittableRandom random) {
        return run(agreement, GroupTest::fisher, random);
    }

    /** Returns an effect for the subjects' delays, and then one for each component that has its own. */
    List<DelayEffect> run(Delays delays, SplittableRandom random) {
        double[][] whole = Arrays.stream(delays.subjects())
                .mapToObj(delay -> new double[] {delay})
                .toArray(double[][]::new);
        List<DelayEffect> effects = new ArrayList<>();
        effects.add(ofDelay(run(whole, delay -> delay, random).get(0), OptionalInt.empty()));
        List<Integer> own = delays.distinctComponents();
        double[][] parts = Arrays.stream(delays.components())
                .map(row -> own.stream().mapToDouble(a -> row[a]).toArray())
                .toArray(double[][]::new);
        run(parts, delay -> delay, random)
                .forEach(effect -> effects.add(ofDelay(effect, OptionalInt.of(own.get(effect.component())))));
        return effects;
    }

    private static DelayEffect ofDelay(GroupEffect effect, OptionalInt component) {
        return new DelayEffect(
                effect.column(),
                component,
                effect.effect(),
                effect.measure(),
                effect.adjustedFor(),
                effect.subjects(),
                effect.pValue());
    }

    /** Tests each column of a table with a row for each view, on a scale, and corrects over the columns. */
    private List<GroupEffect> run(double[][] table, DoubleUnaryOperator scale, SplittableRandom random) {
        double[][] columns = new double[table[0].length][];
        Arrays.setAll(
                columns,
                a -> Arrays.stream(subjects).mapToDouble(i -> table[i][a]).toArray());
        double[][] scores = Arrays.stream(columns)
                .map(column -> unit(beside(nuisance, Vectors.map(column, scale))))
                .toArray(double[][]::new);
        int[] inPlace = IntStream.range(0, subjects.length).toArray();
        int[] order = inPlace.clone();
        double[] maxima = new double[DRAWS];
        for (int draw = 0; draw < DRAWS; draw++) {
            shuffle(order, random);
            for (double[] score : scores) {
                maxima[draw] = Math.max(maxima[draw], explained(score, order));
            }
        }
        MaxNull chance = new MaxNull(maxima);
        List<String> levels = tested.levels();
        String measure =
                tested.quantity() ? CORRELATION : levels.size() == 2 ? levels.get(1) + " - " + levels.get(0) : SHARE;
        List<GroupEffect> effects = new ArrayList<>();
        for (int a = 0; a < scores.length; a++) {
            double pValue = chance.pValue(explained(scores[a], inPlace));
            effects.add(new GroupEffect(
                    covariate.name(), a, effect(columns[a], inPlace), measure, adjustedFor, subjects.length, pValue));
        }
        return effects;
    }

    private double effect(double[] values, int[] inPlace) {
        double[] rest = beside(nuisance, values);
        if (tested.quantity()) {
            return Vectors.dot(design.get(0), unit(rest));
        }
        return design.size() == 1
                ? Vectors.dot(design.get(0), rest)
                        / Vectors.dot(design.get(0), tested.design().get(0))
                : explained(unit(rest), inPlace);
    }

    /** Takes a score of length 1. */
    private double explained(double[] score, int[] order) {
        return share(design, score, order) / Math.max(INDEPENDENT, 1 - share(nuisance, score, order));
    }

    private static double share(List<double[]> basis, double[] score, int[] order) {
        double share = 0;
        for (double[] column : basis) {
            double projection = 0;
            for (int k = 0; k < order.length; k++) {
                projection += column[k] * score[order[k]];
            }
            share += projection * projection;
        }
        return share;
    }

    private static void shuffle(int[] order, SplittableRandom random) {
        for (int k = order.length - 1; k > 0; k--) {
            int other = random.nextInt(k + 1);
            int moved = order[k];
            order[k] = order[other];
            order[other] = moved;
        }
    }

    private static double fisher(double correlation) {
        return FastMath.atanh(Math.max(-MAX_CORRELATION, Math.min(correlation, MAX_CORRELATION)));
    }

    private static double[] unit(double[] values) {
        double length = Math.sqrt(Vectors.dot(values, values));
        return Vectors.scaled(values, length > 0 ? 1 / length : 0);
    }
}
