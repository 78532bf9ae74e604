package org.shica.cli.internal.bench;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;

/** The size of a simulated study. */
public record Shape(int views, int components, long samples, int channels) {
    private static final String COUNT = "(\\d+(?:\\.\\d+)?(?:[eE]\\+?\\d{1,2})?)";
    private static final Pattern RANGE = Pattern.compile(COUNT + "(?::" + COUNT + "(?:x" + COUNT + ")?)?");

    /** Reads M,P,N or M,P,N,CHANNELS, where each is a count, FROM:TO or FROM:TOxFACTOR, and returns every mix. */
    public static List<Shape> parse(String text) {
        String[] fields = text.replace(" ", "").split(",", -1);
        if (fields.length < 3 || fields.length > 4) {
            throw noShape(text, "it needs three or four numbers");
        }
        List<Shape> shapes = new ArrayList<>();
        for (long views : range(fields[0], Integer.MAX_VALUE, text)) {
            for (long components : range(fields[1], Integer.MAX_VALUE, text)) {
                for (long samples : range(fields[2], Long.MAX_VALUE, text)) {
                    for (long channels :
                            fields.length == 3 ? List.of(components) : range(fields[3], Integer.MAX_VALUE, text)) {
                        shapes.add(new Shape((int) views, (int) components, samples, (int) channels).checked(text));
                    }
                }
            }
        }
        return shapes;
    }

    /** Half of the sources are Gaussian and all differ in their noise, so that every method can separate them. */
    public Simulation simulation() {
        Simulation study = Simulation.gaussian(views, components / 2, samples, 0)
                .add(components - components / 2, SourceKind.LAPLACE, 0, 1);
        return channels == components ? study : study.sensors(channels, 1);
    }

    /** Returns the size of the recordings, in double precision. */
    public double bytes() {
        return (double) Double.BYTES * views * channels * samples;
    }

    @Override
    public String toString() {
        return views + "," + components + "," + samples + (channels == components ? "" : "," + channels);
    }

    private Shape checked(String text) {
        if (views < 2) {
            throw noShape(text, "it needs two subjects or more");
        }
        if (samples <= components + 1L) {
            throw noShape(text, samples + " samples are too few for " + components + " components");
        }
        if (channels < components) {
            throw noShape(text, channels + " channels are too few for " + components + " components");
        }
        return this;
    }

    private static List<Long> range(String field, long most, String text) {
        Matcher range = RANGE.matcher(field);
        if (!range.matches()) {
            throw noShape(text, "'" + field + "' is neither a count nor a range");
        }
        long first = count(range.group(1), most, text);
        long last = range.group(2) == null ? first : count(range.group(2), most, text);
        double factor = range.group(3) == null ? Math.sqrt(10) : (double) count(range.group(3), most, text);
        if (last < first || factor < 2) {
            throw noShape(text, "a range runs upwards, by a factor of 2 or more");
        }
        List<Long> values = new ArrayList<>();
        // The end takes the place of the nearest step, since two close points give no slope.
        long steps = Math.max(1, Math.round(Math.log((double) last / (double) first) / Math.log(factor)));
        for (int step = 0; step < steps; step++) {
            values.add(Math.round((double) first * Math.pow(factor, step)));
        }
        values.add(last);
        return values.stream().distinct().toList();
    }

    private static long count(String word, long most, String text) {
        BigDecimal value = new BigDecimal(word).stripTrailingZeros();
        if (value.signum() == 0 || value.scale() > 0 || value.compareTo(BigDecimal.valueOf(most)) > 0) {
            throw noShape(text, word + " is no whole number from 1 to " + most);
        }
        return value.longValueExact();
    }

    private static InvalidInputException noShape(String text, String cause) {
        return new InvalidInputException("'" + text + "' is no shape: " + cause
                + ". Give subjects,components,samples and perhaps channels, as in 10,20,1e4 or 15,20,3599,267."
                + " Each may be a range, as in 1e4:1e7 or 4:64x2.");
    }
}
