package org.shica.study.internal.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.DefaultDrawingSupplier;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/** Draws a figure as a PNG. No other class loads JFreeChart or AWT. */
public final class FigurePainter {
    private static final int WIDTH = 720;
    private static final int HEIGHT = 480;
    private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
    private static final Color GRID = new Color(0xDDDDDD);

    private FigurePainter() {}

    /** Fails if this Java cannot draw text. */
    public static void loadFonts() {
        new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics().getFontMetrics(TEXT);
    }

    /** Draws methods, each under its name for people and in its own colour. */
    public static void write(Figure figure, Path file) throws IOException {
        write(figure, method -> MethodStyle.of(method).label(), MethodStyle::of, file);
    }

    /** Draws curves of anything else, under their names as they are, and in the methods' colours by turns. */
    public static void writeCurves(Figure figure, Path file) throws IOException {
        MethodStyle[] palette = MethodStyle.values();
        write(figure, name -> name, name -> palette[figure.methods().indexOf(name) % palette.length], file);
    }

    private static void write(
            Figure figure, UnaryOperator<String> labels, Function<String, MethodStyle> styles, Path file)
            throws IOException {
        boolean curves = figure.places().length > 1;
        XYPlot plot = new XYPlot(
                data(figure, labels, curves),
                curves
                        ? axis(figure.x())
                        : methodAxis(figure.methods().stream().map(labels).toList()),
                axis(figure.y()),
                renderer(figure.methods().stream().map(styles).toList(), curves));
        plot.setBackgroundPaint(Color.WHITE);
        plot.setDomainGridlinePaint(GRID);
        plot.setRangeGridlinePaint(GRID);
        JFreeChart chart = new JFreeChart(figure.title(), TEXT.deriveFont(Font.BOLD, 16f), plot, curves);
        chart.setBackgroundPaint(Color.WHITE);
        chart.addSubtitle(new TextTitle(figure.caption(), TEXT.deriveFont(12f)));
        for (Point point : figure.points()) {
            if (point.value() < figure.y().floor()) {
                String label = labels.apply(point.method());
                chart.addSubtitle(new TextTitle(
                        String.format(Locale.ROOT, "%s is off the scale, at %.3g.", label, point.value()),
                        TEXT.deriveFont(12f)));
            }
        }
        if (curves) {
            chart.getLegend().setItemFont(TEXT);
        }
        ChartUtils.saveChartAsPNG(file.toFile(), chart, WIDTH, HEIGHT);
    }

    private static YIntervalSeriesCollection data(Figure figure, UnaryOperator<String> labels, boolean curves) {
        YIntervalSeriesCollection data = new YIntervalSeriesCollection();
        for (String method : figure.methods()) {
            YIntervalSeries series = new YIntervalSeries(labels.apply(method));
            for (Point point : figure.curve(method)) {
                if (point.value() >= figure.y().floor()) {
                    series.add(curves ? point.x() : data.getSeriesCount(), point.value(), point.low(), point.high());
                }
            }
            data.addSeries(series);
        }
        return data;
    }

    private static XYLineAndShapeRenderer renderer(List<MethodStyle> styles, boolean curves) {
        XYLineAndShapeRenderer renderer = curves ? bands() : errorBars();
        for (int k = 0; k < styles.size(); k++) {
            MethodStyle style = styles.get(k);
            renderer.setSeriesPaint(k, new Color(style.colour()));
            renderer.setSeriesFillPaint(k, new Color(style.colour()));
            renderer.setSeriesStroke(k, new BasicStroke(2));
            renderer.setSeriesShape(k, DefaultDrawingSupplier.DEFAULT_SHAPE_SEQUENCE[style.marker()]);
        }
        return renderer;
    }

    private static DeviationRenderer bands() {
        DeviationRenderer renderer = new DeviationRenderer(true, true);
        renderer.setAlpha(0.13f);
        return renderer;
    }

    private static XYErrorRenderer errorBars() {
        XYErrorRenderer renderer = new XYErrorRenderer();
        renderer.setDrawXError(false);
        renderer.setCapLength(14);
        return renderer;
    }

    private static ValueAxis methodAxis(List<String> labels) {
        SymbolAxis axis = new SymbolAxis(null, labels.toArray(String[]::new));
        axis.setGridBandsVisible(false);
        axis.setTickLabelFont(TEXT);
        return axis;
    }

    private static ValueAxis axis(Axis wanted) {
        ValueAxis axis;
        if (wanted.logarithmic()) {
            axis = new PowersAxis(wanted.label());
        } else {
            NumberAxis numbers = new NumberAxis(wanted.label());
            numbers.setAutoRangeIncludesZero(false);
            axis = numbers;
        }
        axis.setLabelFont(TEXT);
        axis.setTickLabelFont(TEXT);
        return axis;
    }
}
