package org.shica.study.stats;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A covariate of some subjects, as numbers.
 *
 * @param levels its distinct values, in order
 * @param design over the subjects: the quantity, or the indicator of each group but the first
 */
record Column(List<String> levels, boolean quantity, List<double[]> design) {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");

    static Column of(Covariate covariate, int[] subjects) {
        List<String> known =
                Arrays.stream(subjects).mapToObj(covariate.values()::get).toList();
        boolean numbers = known.stream().allMatch(NUMBER.asMatchPredicate());
        List<String> labels = numbers ? known.stream().map(Column::canonical).toList() : known;
        List<String> levels = labels.stream()
                .distinct()
                .sorted(numbers ? Comparator.comparing(BigDecimal::new) : Comparator.naturalOrder())
                .toList();
        if (numbers && levels.size() > 2) {
            return new Column(
                    levels,
                    true,
                    List.of(known.stream().mapToDouble(Double::parseDouble).toArray()));
        }
        return new Column(
                levels,
                false,
                levels.stream()
                        .skip(1)
                        .map(level -> labels.stream()
                                .mapToDouble(label -> label.equals(level) ? 1 : 0)
                                .toArray())
                        .toList());
    }

    /** 1 and 1.0 are one group. */
    private static String canonical(String number) {
        return new BigDecimal(number).stripTrailingZeros().toPlainString();
    }
}
