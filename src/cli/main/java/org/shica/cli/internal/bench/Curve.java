package org.shica.cli.internal.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;
import org.shica.formats.internal.json.Json;
import org.shica.study.internal.figure.Axis;
import org.shica.study.internal.figure.Figure;
import org.shica.study.internal.figure.Point;

/**
 * The timings of shapes that differ in one size alone.
 *
 * @param timings in ascending order of that size
 */
public record Curve(Size size, List<BenchTiming> timings) {
    /** The sizes of a shape, in the order in which it is written. */
    public enum Size {
        SUBJECTS,
        COMPONENTS,
        SAMPLES,
        CHANNELS;

        long of(Shape shape) {
            return switch (this) {
                case SUBJECTS -> shape.views();
                case COMPONENTS -> shape.components();
                case SAMPLES -> shape.samples();
                case CHANNELS -> shape.channels();
            };
        }

        /** Returns the shape with this size's letter in its place, such as 5,4,N. */
        String leftOpen(Shape shape) {
            String channels = shape.channels() == shape.components() ? "" : "," + shape.channels();
            return switch (this) {
                case SUBJECTS -> "M," + shape.components() + "," + shape.samples() + channels;
                case COMPONENTS -> shape.views() + ",P," + shape.samples() + channels;
                case SAMPLES -> shape.views() + "," + shape.components() + ",N" + channels;
                case CHANNELS -> shape.views() + "," + shape.components() + "," + shape.samples() + ",C";
            };
        }

        /** A shape of as many channels as components also ends the line along which only the components grow. */
        boolean liesOn(Shape shape, String line) {
            return line.equals(leftOpen(shape))
                    || (this == COMPONENTS
                            && line.equals(shape.views() + ",P," + shape.samples() + "," + shape.channels()));
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Returns every curve of two points or more. */
    public static List<Curve> among(List<BenchTiming> timings) {
        List<Curve> curves = new ArrayList<>();
        for (Size size : Size.values()) {
            for (List<BenchTiming> points : lines(timings, BenchTiming::shape, size)) {
                curves.add(new Curve(size, points));
            }
        }
        return curves;
    }

    /** Returns whether the timings of these shapes will hold a curve. */
    public static boolean anyAmong(List<Shape> shapes) {
        return Arrays.stream(Size.values())
                .anyMatch(size -> !lines(shapes, shape -> shape, size).isEmpty());
    }

    /** Returns the shapes, as in 5,4,N. */
    public String name() {
        return size.leftOpen(timings.get(0).shape());
    }

    /** Returns the least-squares slope of a cost's logarithm against that of the size, over the costs above 0. */
    public double slope(ToDoubleFunction<BenchTiming> cost) {
        SimpleRegression line = new SimpleRegression();
        timings.stream()
                .filter(timing -> cost.applyAsDouble(timing) > 0)
                .forEach(timing -> line.addData(Math.log(place(timing)), Math.log(cost.applyAsDouble(timing))));
        return line.getSlope();
    }

    /** Returns the curve's last two points. Costs that do not grow with the size weigh least there. */
    public Curve end() {
        return new Curve(size, timings.subList(timings.size() - 2, timings.size()));
    }

    /** Returns the pictures of time and of memory. */
    public List<Figure> figures(String method) {
        List<Point> times = line("whole fit", BenchTiming::seconds, BenchTiming::fastest, BenchTiming::slowest);
        timings.stream()
                .flatMap(timing -> timing.stages().keySet().stream())
                .distinct()
                .forEach(stage ->
                        times.addAll(line(stage, timing -> timing.stages().getOrDefault(stage, 0.0))));
        List<Point> memory = line("peak", timing -> timing.peakBytes() / 0x1p20);
        memory.addAll(line("allocated on the heap", timing -> timing.allocatedBytes() / 0x1p20));
        String caption = "Shapes " + name() + ", method " + method + ". A slope of 1 is growth in proportion.";
        return List.of(
                figure("Time", "seconds", caption + " The band spans the fits' times.", times),
                figure("Memory", "MiB", caption, memory));
    }

    Map<String, @Nullable Object> json() {
        Map<String, @Nullable Object> json = Json.object("shapes", name(), "against", size.toString());
        json.put("time_slope", slope(BenchTiming::seconds));
        json.put("time_slope_at_end", end().slope(BenchTiming::seconds));
        json.put("memory_slope", slope(BenchTiming::peakBytes));
        return json;
    }

    private static <T> List<List<T>> lines(List<T> items, Function<T, Shape> shape, Size size) {
        return items.stream()
                .map(item -> size.leftOpen(shape.apply(item)))
                .distinct()
                .map(line -> items.stream()
                        .filter(item -> size.liesOn(shape.apply(item), line))
                        .sorted(Comparator.comparingLong(item -> size.of(shape.apply(item))))
                        .toList())
                .filter(line -> line.size() > 1)
                .toList();
    }

    private Figure figure(String cost, String unit, String caption, List<Point> points) {
        return new Figure(
                cost.toLowerCase(Locale.ROOT) + "-" + name().replace(',', '-'),
                cost + " against " + size,
                caption,
                Axis.log(size.toString()),
                Axis.log(unit),
                points);
    }

    private List<Point> line(String name, ToDoubleFunction<BenchTiming> cost) {
        return line(name, cost, cost, cost);
    }

    /** A logarithmic axis has no place for a cost of 0, and a single point has no slope. */
    private List<Point> line(
            String name,
            ToDoubleFunction<BenchTiming> cost,
            ToDoubleFunction<BenchTiming> low,
            ToDoubleFunction<BenchTiming> high) {
        double slope = slope(cost);
        String label = Double.isNaN(slope) ? name : String.format(Locale.ROOT, "%s, slope %.2f", name, slope);
        List<Point> points = new ArrayList<>();
        for (BenchTiming timing : timings) {
            double value = cost.applyAsDouble(timing);
            if (value > 0) {
                points.add(new Point(
                        label,
                        place(timing),
                        value,
                        low.applyAsDouble(timing),
                        high.applyAsDouble(timing),
                        new double[] {value}));
            }
        }
        return points;
    }

    private double place(BenchTiming timing) {
        return (double) size.of(timing.shape());
    }
}
