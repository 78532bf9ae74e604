package org.shica.study.internal.figure;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * A figure's content: one curve for each method or, if there is only one x, one mark for each.
 *
 * @param name the stem of its files
 * @param caption says what the data are, and what the marks and bands mean
 */
public record Figure(String name, String title, String caption, Axis x, Axis y, List<Point> points) {
    public static final String FOLDER = "figures";

    /** Returns the name of one of its files among the results. */
    public String file(String ending) {
        return FOLDER + "/" + name + ending;
    }

    public List<String> methods() {
        return points.stream().map(Point::method).distinct().toList();
    }

    /** Returns the places on the x axis, in ascending order. */
    public double[] places() {
        return points.stream().mapToDouble(Point::x).distinct().sorted().toArray();
    }

    public List<Point> curve(String method) {
        return where(point -> point.method().equals(method));
    }

    public Point at(String method, double place) {
        return where(point -> point.method().equals(method) && point.x() == place)
                .get(0);
    }

    /** Returns a method's point at the smallest x. */
    public Point first(String method) {
        return at(method, places()[0]);
    }

    /** Returns a method's point at the largest x. */
    public Point last(String method) {
        double[] places = places();
        return at(method, places[places.length - 1]);
    }

    /** Returns every method's point at one x, the lowest first. */
    public List<Point> ranking(double place) {
        return where(point -> point.x() == place).stream()
                .sorted(Comparator.comparingDouble(Point::value))
                .toList();
    }

    private List<Point> where(Predicate<Point> wanted) {
        return points.stream().filter(wanted).toList();
    }
}
