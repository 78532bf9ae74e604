package org.shica;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Nuisance signals beside a view, such as head motion, with a row for each sample. The options {@code confounds},
 * {@code censor} and {@code clean} use them; a fit without those never reads them. Immutable.
 */
public final class Confounds implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Table NO_TABLE = new Columns(Map.of());

    private final List<Rows> parts;

    /** The named columns of one run, which may be read when first asked for. Several threads may ask. */
    public interface Table extends Serializable {
        /** Returns what messages call the table: its file, as a rule. */
        String name();

        /** Returns the columns' names; none if the run has no table. */
        List<String> columns();

        /** Returns one of the {@link #columns}, with NaN where a value is missing. Nobody writes to it. */
        double[] column(String column);
    }

    private record Columns(Map<String, double[]> values) implements Table {
        @Override
        public String name() {
            return "The table of confounds";
        }

        @Override
        public List<String> columns() {
            return List.copyOf(values.keySet());
        }

        @Override
        public double[] column(String column) {
            return Objects.requireNonNull(values.get(column), column);
        }
    }

    /** Some rows of a table that has {@code total} of them. */
    private record Rows(Table table, long total, long first, long count) implements Serializable {
        void copy(String column, double[] into, int offset) {
            double[] values = table.column(column);
            if (values.length != total) {
                throw new InvalidInputException(
                        table.name() + " has " + values.length + " rows, but its run has " + total
                                + " samples. Give one row for each sample: if you cut the recording, cut the table"
                                + " too.");
            }
            System.arraycopy(values, (int) first, into, offset, (int) count);
        }
    }

    private Confounds(List<Rows> parts) {
        this.parts = List.copyOf(parts);
    }

    /** Describes samples that have no confounds. */
    public static Confounds none(long samples) {
        return of(NO_TABLE, samples);
    }

    /** Copies columns of one length, which may span several runs. */
    public static Confounds of(Map<String, double[]> columns) {
        Map<String, double[]> copies = new LinkedHashMap<>();
        columns.keySet().stream()
                .sorted()
                .forEach(name -> copies.put(
                        name, Objects.requireNonNull(columns.get(name)).clone()));
        int[] lengths = copies.values().stream()
                .mapToInt(column -> column.length)
                .distinct()
                .toArray();
        if (lengths.length != 1) {
            throw new InvalidInputException("The confounds have columns of " + Arrays.toString(lengths)
                    + " values. Give at least one column, and each a value for every sample.");
        }
        return of(new Columns(copies), lengths[0]);
    }

    /** Takes a table that must turn out to have a row for each of these samples. */
    public static Confounds of(Table table, long samples) {
        return new Confounds(List.of(new Rows(table, samples, 0, samples)));
    }

    /** Puts the confounds of runs one after another. Their columns may differ. */
    public static Confounds join(List<Confounds> runs) {
        return new Confounds(runs.stream().flatMap(run -> run.parts.stream()).toList());
    }

    /** Returns the number of samples. */
    public long samples() {
        return parts.stream().mapToLong(Rows::count).sum();
    }

    /** Returns the rows of the samples from {@code from} up to, but without, {@code to}. */
    public Confounds slice(long from, long to) {
        List<Rows> kept = new ArrayList<>();
        long start = 0;
        for (Rows part : parts) {
            long skipped = Math.max(0, from - start);
            long count = Math.min(part.count, to - start) - skipped;
            if (count > 0) {
                kept.add(new Rows(part.table, part.total, part.first + skipped, count));
            }
            start += part.count;
        }
        return new Confounds(kept);
    }

    /** Returns what messages call these confounds: the name of the first table that has columns, if any has. */
    public String name() {
        return parts.stream()
                .map(Rows::table)
                .filter(table -> !table.columns().isEmpty())
                .findFirst()
                .orElse(parts.isEmpty() ? NO_TABLE : parts.get(0).table)
                .name();
    }

    /** Returns the name of every column that some run has. */
    public List<String> columns() {
        return parts.stream()
                .flatMap(part -> part.table.columns().stream())
                .distinct()
                .toList();
    }

    /** Returns a copy of a column, with NaN for the samples of runs that lack it. */
    public double[] column(String column) {
        double[] values = new double[Math.toIntExact(samples())];
        Arrays.fill(values, Double.NaN);
        int offset = 0;
        for (Rows part : parts) {
            if (part.table.columns().contains(column)) {
                part.copy(column, values, offset);
            }
            offset += (int) part.count;
        }
        return values;
    }
}
