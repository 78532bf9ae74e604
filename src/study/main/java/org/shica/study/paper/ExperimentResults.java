package org.shica.study.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.shica.study.internal.figure.Figure;
import org.shica.study.internal.figure.MethodStyle;
import org.shica.study.internal.figure.Point;

/** Collects the figures and claims of one experiment on one kind of data. */
final class ExperimentResults {
    static final String SIMULATED = "simulated";

    private final String experiment;
    private final String data;
    private final List<Figure> figures = new ArrayList<>();
    private final List<Claim> claims = new ArrayList<>();

    ExperimentResults(String experiment, String data) {
        this.experiment = experiment;
        this.data = data;
    }

    Figure add(Figure figure) {
        figures.add(figure);
        return figure;
    }

    void claim(String statement, String rule, String measured, boolean holds) {
        claims.add(new Claim(experiment, data, statement, rule, measured, holds));
    }

    List<Figure> figures() {
        return figures;
    }

    List<Claim> claims() {
        return claims;
    }

    /** Returns the points as text, such as "ShICA-ML 0.00160, ShICA-J 0.00290". */
    static String list(List<Point> points) {
        return points.stream()
                .map(point -> MethodStyle.of(point.method()).label() + " " + number(point.value()))
                .collect(Collectors.joining(", "));
    }

    static String number(double value) {
        return String.format(Locale.ROOT, Math.abs(value) < 0.001 ? "%.1e" : "%.3g", value);
    }
}
