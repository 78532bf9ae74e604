package org.shica.study.stats;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.shica.InvalidInputException;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Tests subjects' agreement or delays against a covariate by permuting subjects. These depend on one another, but the
 * fit never saw the covariate, so under the null every order is as likely. The statistic is the share of the variance of
 * Fisher's z, or of the delays, that the covariate explains, which ranks as t and F do.
 */
final class GroupTest {
    static final int DRAWS = 9999;
    static final String CORRELATION = "r";
    static final String SHARE = "eta squared";

    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
    private static final int MIN_SUBJECTS = 4;
    private static final double MAX_CORRELATION = 1 - 1e-9;

    private final Covariate covariate;
    private final int[] subjects;
    private final List<String> levels;
    private final boolean quantity;

    /** Over the subjects: the quantity, centred, or each group's indicator. They are orthonormal. */
    private final double[][] design;

    /** Refuses a covariate that cannot be tested, before the agreements are worked out. */
    GroupTest(Covariate covariate, int views) {
        this.covariate = covariate;
        List<String> values = covariate.values();
        if (values.size() != views) {
            throw new InvalidInputException(covariate.name() + " has " + values.size() + " values, but the model has "
                    + views + " subjects. Give one for each.");
        }
        subjects =
                IntStream.range(0, views).filter(i -> !values.get(i).isEmpty()).toArray();
        List<String> known = Arrays.stream(subjects).mapToObj(values::get).toList();
        boolean numbers = known.stream().allMatch(NUMBER.asMatchPredicate());
        List<String> labels = numbers ? known.stream().map(GroupTest::canonical).toList() : known;
        levels = labels.stream()
                .distinct()
                .sorted(numbers ? Comparator.comparing(BigDecimal::new) : Comparator.naturalOrder())
                .toList();
        quantity = numbers && levels.size() > 2;
        if (subjects.length < MIN_SUBJECTS || levels.size() < 2 || (!quantity && 2 * levels.size() > subjects.length)) {
            throw new InvalidInputException(covariate.name() + " has " + levels.size() + " distinct values among "
                    + subjects.length + " subjects. A test needs " + MIN_SUBJECTS
                    + " subjects or more, and numbers that differ or groups with several subjects each.");
        }
        design = quantity
                ? new double[][] {
                    standardised(known.stream().mapToDouble(Double::parseDouble).toArray())
                }
                : levels.stream()
                        .map(level -> unit(labels.stream()
                                .mapToDouble(label -> label.equals(level) ? 1 : 0)
                                .toArray()))
                        .toArray(double[][]::new);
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
                effect.column(), component, effect.effect(), effect.measure(), effect.subjects(), effect.pValue());
    }

    /** Tests each column of a table with a row for each view, on a scale, and corrects over the columns. */
    private List<GroupEffect> run(double[][] table, DoubleUnaryOperator scale, SplittableRandom random) {
        double[][] columns = new double[table[0].length][];
        Arrays.setAll(
                columns,
                a -> Arrays.stream(subjects).mapToDouble(i -> table[i][a]).toArray());
        double[][] scores = Arrays.stream(columns)
                .map(column -> standardised(Vectors.map(column, scale)))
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
        String measure = quantity ? CORRELATION : levels.size() == 2 ? levels.get(1) + " - " + levels.get(0) : SHARE;
        List<GroupEffect> effects = new ArrayList<>();
        for (int a = 0; a < scores.length; a++) {
            double pValue = chance.pValue(explained(scores[a], inPlace));
            effects.add(new GroupEffect(
                    covariate.name(), a, effect(columns[a], inPlace), measure, subjects.length, pValue));
        }
        return effects;
    }

    private double effect(double[] values, int[] inPlace) {
        if (quantity) {
            return Vectors.dot(design[0], standardised(values));
        }
        return levels.size() == 2 ? meanIn(1, values) - meanIn(0, values) : explained(standardised(values), inPlace);
    }

    private double meanIn(int group, double[] values) {
        return Vectors.dot(design[group], values) / Vectors.sum(design[group]);
    }

    private double explained(double[] score, int[] order) {
        double share = 0;
        for (double[] column : design) {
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

    /** 1 and 1.0 are one group. */
    private static String canonical(String number) {
        return new BigDecimal(number).stripTrailingZeros().toPlainString();
    }

    private static double fisher(double correlation) {
        return FastMath.atanh(Math.max(-MAX_CORRELATION, Math.min(correlation, MAX_CORRELATION)));
    }

    private static double[] standardised(double[] values) {
        double mean = Vectors.sum(values) / values.length;
        return unit(Vectors.map(values, value -> value - mean));
    }

    private static double[] unit(double[] values) {
        double length = Math.sqrt(Vectors.dot(values, values));
        return Vectors.scaled(values, length > 0 ? 1 / length : 0);
    }
}
