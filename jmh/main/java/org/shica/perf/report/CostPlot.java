package org.shica.perf.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.TickType;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.suite.DefaultCost;
import org.shica.perf.suite.OutOfCore;
import org.shica.perf.suite.Sweep;
import org.shica.perf.workload.Shape;

/** Draws costs against size, as panels on log-log axes. A floor has its step's colour. */
final class CostPlot {
    static final String DEFAULT = "default.png";
    static final String OUT_OF_CORE = "out-of-core.png";

    private static final int WIDTH = 1240;
    private static final int HEIGHT = 500;
    private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 14);

    /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
    private static final Color BLUE = new Color(0x0072B2);

    private static final Color ORANGE = new Color(0xD55E00);
    private static final Color GREEN = new Color(0x009E73);

    private static final List<Curve> DEFAULTS = List.of(
            new Curve("fitDefault", "default fit", Color.BLACK, false),
            new Curve("transform", "transform", BLUE, false));
    private static final List<Curve> SECOND_ORDER = List.of(
            new Curve("fitJ", "whole fit", Color.BLACK, false),
            new Curve("covariance", "covariance", BLUE, false),
            new Curve("dsyrk", "dsyrk", BLUE, true),
            new Curve("eigenproblem", "eigenproblem", ORANGE, false),
            new Curve("dsygvd", "dsygvd", ORANGE, true),
            new Curve("jointDiagonalisation", "joint diagonalisation", GREEN, false));
    private static final List<Curve> LIKELIHOOD = List.of(
            new Curve("fitMl", "whole fit", Color.BLACK, false),
            new Curve("iteration", "E-step with the optimiser's step", ORANGE, false),
            new Curve("eStep", "E-step", BLUE, false),
            new Curve("dgemm", "two dgemm calls", BLUE, true),
            new Curve("read", "one read of the data", GREEN, true));

    private static final List<Curve> TIMES = List.of(
            new Curve("inMemory", "in memory", ORANGE, false), new Curve("streamed", "--max-memory 256m", BLUE, false));
    private static final List<Curve> PEAKS = List.of(
            new Curve("inMemoryAnonymous", "in memory", ORANGE, false),
            new Curve("streamedAnonymous", "--max-memory 256m", BLUE, false));

    private record Curve(String benchmark, String label, Color colour, boolean floor) {}

    private CostPlot() {}

    static String fileName(Sweep sweep) {
        return "cost-against-" + sweep.name() + ".png";
    }

    /** Draws ShICA-J on the left, and ShICA-ML on the right. */
    static void write(Sweep sweep, Run run, Path file) throws IOException {
        write(
                file,
                panel("ShICA-J", SECOND_ORDER, sweep, run, timeAxis()),
                panel("ShICA-ML", LIKELIHOOD, sweep, run, timeAxis()));
    }

    /** Draws one panel for each axis. */
    static void writeDefault(Run run, Path file) throws IOException {
        write(
                file,
                DefaultCost.AXES.stream()
                        .map(axis -> panel("Against " + axis.name(), DEFAULTS, axis, run, timeAxis()))
                        .toArray(JFreeChart[]::new));
    }

    /** Draws time on the left, and memory on the right. */
    static void writeOutOfCore(Run run, Path file) throws IOException {
        Sweep sweep = new Sweep("samples", "n", Shape::samples, OutOfCore.SHAPES);
        LogAxis bytes = new MarkedAxis("peak of anonymous memory", marks(7, 11, 1, 2, 5), Numbers::bytes);
        bytes.setRange(5e7, 1.2e10);
        LogAxis seconds = new MarkedAxis("time", marks(-1, 4, 1, 2, 5), Numbers::time);
        write(
                file,
                panel("Time of shica fit, m = p = 10", TIMES, sweep, run, seconds),
                panel("Its memory", PEAKS, sweep, run, bytes));
    }

    private static void write(Path file, JFreeChart... panels) throws IOException {
        BufferedImage image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB);
        Graphics2D canvas = image.createGraphics();
        double width = (double) WIDTH / panels.length;
        for (int k = 0; k < panels.length; k++) {
            panels[k].draw(canvas, new Rectangle2D.Double(k * width, 0, width, HEIGHT));
        }
        canvas.dispose();
        ImageIO.write(image, "png", file.toFile());
    }

    private static LogAxis timeAxis() {
        return new MarkedAxis("time", marks(-9, 4, 1), Numbers::time);
    }

    /** Returns each digit times each power of ten in a range. */
    private static double[] marks(int lowest, int highest, int... digits) {
        return IntStream.rangeClosed(lowest, highest)
                .boxed()
                .flatMapToDouble(k -> IntStream.of(digits).mapToDouble(digit -> Double.parseDouble(digit + "e" + k)))
                .toArray();
    }

    private static JFreeChart panel(String title, List<Curve> curves, Sweep sweep, Run run, LogAxis cost) {
        XYSeriesCollection data = new XYSeriesCollection();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setLegendLine(new Line2D.Double(-12, 0, 12, 0));
        for (Curve curve : curves) {
            XYSeries series = new XYSeries(curve.label);
            sweep.curve(run, curve.benchmark)
                    .forEach(point -> series.add(sweep.axis().applyAsInt(point.shape()), point.median()));
            style(renderer, data.getSeriesCount(), curve);
            data.addSeries(series);
        }
        double[] sizes =
                sweep.shapes().stream().mapToDouble(sweep.axis()::applyAsInt).toArray();
        XYPlot plot = new XYPlot(
                data,
                new MarkedAxis(sweep.name() + ", " + sweep.symbol(), sizes, size -> Shape.count((long) size)),
                cost,
                renderer);
        plot.setDomainGridlinePaint(Color.LIGHT_GRAY);
        plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
        JFreeChart chart = new JFreeChart(title, TEXT.deriveFont(Font.BOLD, 16f), plot, true);
        chart.setBackgroundPaint(Color.WHITE);
        chart.setPadding(new RectangleInsets(8, 8, 8, 16));
        chart.getLegend().setItemFont(TEXT);
        chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 14));
        return chart;
    }

    private static void style(XYLineAndShapeRenderer renderer, int series, Curve curve) {
        float[] dashes = curve.floor ? new float[] {6, 4} : null;
        renderer.setSeriesPaint(series, curve.colour);
        renderer.setSeriesStroke(
                series, new BasicStroke(2, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
        renderer.setSeriesShape(series, new Ellipse2D.Double(-3, -3, 6, 6));
        renderer.setSeriesShapesVisible(series, !curve.floor);
    }

    /** A logarithmic axis with ticks at given values. */
    private static final class MarkedAxis extends LogAxis {
        private final double[] marks;
        private final DoubleFunction<String> text;

        MarkedAxis(String label, double[] marks, DoubleFunction<String> text) {
            super(label);
            this.marks = marks;
            this.text = text;
            setLabelFont(TEXT);
            setTickLabelFont(TEXT);
        }

        @Override
        public List<NumberTick> refreshTicks(Graphics2D canvas, AxisState state, Rectangle2D area, RectangleEdge edge) {
            TextAnchor anchor = RectangleEdge.isTopOrBottom(edge) ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
            return Arrays.stream(marks)
                    .filter(getRange()::contains)
                    .mapToObj(mark -> new NumberTick(TickType.MAJOR, mark, text.apply(mark), anchor, anchor, 0))
                    .toList();
        }
    }
}
