package org.shica.internal.data.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shica.Confounds;
import org.shica.InvalidInputException;
import org.shica.internal.plan.Phrases;

/** One segment's confounds, by the names that fMRIPrep gives them or gave them before its version 1.2. */
record ConfoundColumns(String view, Confounds table) {
    static final String MOTION = "motion";

    private static final List<List<String>> MOTION_COLUMNS = List.of(
            List.of("trans_x", "trans_y", "trans_z", "rot_x", "rot_y", "rot_z"),
            List.of("X", "Y", "Z", "RotX", "RotY", "RotZ"));
    private static final List<String> DISPLACEMENT = List.of("framewise_displacement", "FramewiseDisplacement");
    private static final List<String> NON_STEADY = List.of("non_steady_state_outlier*", "NonSteadyStateOutlier*");
    private static final List<String> GLOBAL_SIGNAL = List.of("global_signal", "GlobalSignal");
    private static final int MAX_LISTED = 12;

    static boolean isPattern(String name) {
        return name.contains("*") || name.contains("?");
    }

    /** Returns the columns that a name or a pattern stands for: as they are written, or else in any case. */
    List<String> matching(String name) {
        List<String> columns = table.columns();
        if (name.equals(MOTION) && !columns.contains(MOTION)) {
            return MOTION_COLUMNS.stream()
                    .filter(names -> names.stream().map(this::matching).noneMatch(List::isEmpty))
                    .map(names -> all(names).toList())
                    .findFirst()
                    .orElse(List.of());
        }
        String regex = Arrays.stream(name.split("(?=[*?])|(?<=[*?])", -1))
                .map(part -> part.equals("*") ? ".*" : part.equals("?") ? "." : Pattern.quote(part))
                .collect(Collectors.joining());
        List<String> exact = columns.stream()
                .filter(Pattern.compile(regex).asMatchPredicate())
                .toList();
        Pattern loose = Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
        return exact.isEmpty()
                ? columns.stream()
                        .filter(own -> loose.matcher(own.replace(' ', '_')).matches())
                        .toList()
                : exact;
    }

    /**
     * Returns the columns that vary, NaN in the gaps. A pattern may match nothing, since runs differ in their outliers
     * and components.
     */
    List<double[]> regressors(List<String> names, BitSet gaps) {
        List<String> columns = new ArrayList<>();
        for (String name : names) {
            List<String> found = matching(name);
            if (found.isEmpty() && (!isPattern(name) || table.columns().isEmpty())) {
                throw lacks(name, "option 'confounds'");
            }
            columns.addAll(found);
        }
        return columns.stream()
                .distinct()
                .map(column -> filled(column, gaps))
                .filter(values -> Arrays.stream(values)
                        .filter(Double::isFinite)
                        .anyMatch(value -> value != values[gaps.nextClearBit(0)]))
                .toList();
    }

    /** Returns the frames whose framewise displacement is above a limit. */
    BitSet displaced(double millimetres) {
        String column = first(DISPLACEMENT).orElseThrow(() -> lacks(DISPLACEMENT.get(0), "option 'censor'"));
        double[] values = table.column(column);
        if (values.length > 1 && Arrays.stream(values).allMatch(Double::isNaN)) {
            throw new InvalidInputException(table.name() + ": " + column + " has no values, so no frame of " + view
                    + " could be censored. Fill it in, or leave out option 'censor'.");
        }
        return above(values, millimetres);
    }

    /** Returns the frames that the table marks as taken before the steady state, unless it says nothing of those. */
    Optional<BitSet> nonSteady() {
        List<String> markers = all(NON_STEADY).toList();
        BitSet frames = new BitSet();
        markers.forEach(marker -> frames.or(above(table.column(marker), 0)));
        // fMRIPrep always writes the global signal, and markers only where it found such frames.
        return markers.isEmpty() && first(GLOBAL_SIGNAL).isEmpty() ? Optional.empty() : Optional.of(frames);
    }

    InvalidInputException lacks(String name, String option) {
        List<String> columns = table.columns();
        if (columns.isEmpty()) {
            return new InvalidInputException(view + " has no confounds, which " + option + " needs. " + table.name()
                    + " is missing: give it a named column for each confound, and a row for each sample.");
        }
        String wanted = name.equals(MOTION) ? "the columns " + String.join(", ", MOTION_COLUMNS.get(0)) : name;

        return new InvalidInputException(table.name() + " lacks " + wanted + ", which " + option + " needs for " + view
                + ". It has " + Phrases.listed(columns, MAX_LISTED) + ".");
    }

    /** A derivative has no value in the first row, and takes that of the second, as in nilearn. */
    private double[] filled(String column, BitSet gaps) {
        double[] values = table.column(column);
        if (values.length > 1 && Double.isNaN(values[0])) {
            values[0] = values[1];
        }
        for (int t = 0; t < values.length; t++) {
            if (gaps.get(t)) {
                values[t] = Double.NaN;
            } else if (!Double.isFinite(values[t])) {
                throw new InvalidInputException(table.name() + ": " + column + " has no value at sample " + t + " of "
                        + view + " (counting from 0). Fill it in, or leave that column out of option 'confounds'.");
            }
        }
        return values;
    }

    private Optional<String> first(List<String> names) {
        return all(names).findFirst();
    }

    private Stream<String> all(List<String> names) {
        return names.stream().flatMap(name -> matching(name).stream());
    }

    private static BitSet above(double[] values, double limit) {
        BitSet frames = new BitSet();
        for (int t = 0; t < values.length; t++) {
            frames.set(t, values[t] > limit);
        }
        return frames;
    }
}
