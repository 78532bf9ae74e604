package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * Pairs a recording's marks with the common ones, where its time is theirs plus either a lag or a steady drift. Each
 * possible pair votes for the amounts that would explain it, so that missed and extra marks cost only their own votes.
 */
final class MarkMatch {
    /** Quartz is off by 0.01%, and a film played at 30 for 29.97 frames a second by 0.1%. */
    private static final double MAX_DRIFT = 0.005;

    /** Any one mark fits some amount, and a second may by chance. */
    static final int RHYTHM = 3;

    /** The share of marks that must be paired: above the half that chance can give, and enough to miss one of three. */
    private static final double QUORUM = 2.0 / 3;

    /** About this many of the common marks vote, which keeps the work linear. All are counted afterwards. */
    private static final int VOTERS = 64;

    /** The deviation, in samples, of the difference between two times that were each rounded to a sample. */
    private static final double ROUNDING = Math.sqrt(2.0 / 12);

    /** A common time, and by how much the recording's own is later. */
    private record Pair(double time, double late) {}

    /** One end of the range of amounts that a pair votes for. */
    private record Edge(double amount, int votes) {}

    private final Marks own;
    private final Marks common;
    private final boolean drifts;
    private final double interval;
    private final double tolerance;
    private final List<String> names;
    private final int total;
    private final List<Edge> edges;
    private final List<Pair> pairs;

    MarkMatch(Marks own, Marks common, boolean drifts) {
        this.own = own;
        this.common = common;
        this.drifts = drifts;
        interval = Math.max(own.interval(), common.interval());
        tolerance = Marks.tolerance(interval);
        names = common.times().keySet().stream()
                .filter(own.times()::containsKey)
                .toList();
        total = names.stream()
                .mapToInt(name -> Math.max(own.named(name).length, common.named(name).length))
                .sum();
        edges = votes();
        pairs = elected(Double.NaN).map(this::pairs).orElse(List.of());
    }

    /** Returns whether one amount explains most of the marks whose names both have. */
    boolean holds() {
        return isQuorum(pairs);
    }

    boolean isRhythm() {
        return holds() && pairs.size() >= RHYTHM;
    }

    /** Returns the mean of the seconds by which the recording's marks are later. */
    double lag() {
        return pairs.stream().mapToDouble(Pair::late).average().orElse(0);
    }

    /** Returns whether the lag is more than jitter, and at least a sample. */
    boolean lags() {
        return Math.abs(lag()) > Math.max(tolerance, own.interval() - tolerance);
    }

    /**
     * Returns whether no other lag could be right. An even train also fits when moved by one beat, so it must be seen
     * to begin or end, with no mark left over.
     */
    boolean isOnlyLag() {
        return isRhythm()
                && (elected(lag()).map(this::pairs).filter(this::isQuorum).isEmpty()
                        || (pairs.size() == total && isWhole(own) && isWhole(common)));
    }

    /** Returns the seconds that the recording's clock gains in a second, or 0 if jitter could account for them. */
    double drift() {
        List<Pair> points = new ArrayList<>(pairs);
        points.add(new Pair(0, 0));
        DoubleSummaryStatistics times = points.stream().mapToDouble(Pair::time).summaryStatistics();
        double meanLate = points.stream().mapToDouble(Pair::late).sum() / points.size();
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (Pair point : points) {
            double x = point.time - times.getAverage();
            double y = point.late - meanLate;
            xx += x * x;
            xy += x * y;
            yy += y * y;
        }
        double slope = xy / xx;
        double scatter = Math.sqrt(Math.max(0, yy - slope * xy) / Math.max(1, points.size() - 2));
        double error = Math.max(scatter, ROUNDING * interval) / Math.sqrt(xx);
        // Over the marks' span, the drift must exceed a sample by three standard errors.
        boolean seen = (Math.abs(slope) - 3 * error) * (times.getMax() - times.getMin()) > interval;
        return seen && Math.abs(slope) <= MAX_DRIFT ? slope : 0;
    }

    /** Returns the seconds from time 0 to the farthest paired mark. */
    double reach() {
        return pairs.stream().mapToDouble(pair -> Math.abs(pair.time)).max().orElse(0);
    }

    private boolean isQuorum(List<Pair> found) {
        return !found.isEmpty() && found.size() >= QUORUM * total;
    }

    private boolean isWhole(Marks marks) {
        DoubleSummaryStatistics train = marks.only(names::contains).all().summaryStatistics();
        double beat = (train.getMax() - train.getMin()) / (double) (train.getCount() - 1);
        // A mark right at the start was left out.
        return Math.max(train.getMin() - Marks.spacing(interval), marks.duration() - train.getMax()) > beat + tolerance;
    }

    /** Returns the seconds by which a unit of the amount moves a mark. */
    private double lever(double time) {
        return drifts ? time : 1;
    }

    private List<Edge> votes() {
        List<Edge> votes = new ArrayList<>();
        double limit = drifts ? MAX_DRIFT : Math.min(own.duration(), common.duration()) / 2;
        int stride = Math.max(1, total / VOTERS);
        int seen = 0;
        for (String name : names) {
            for (double time : common.named(name)) {
                if (seen++ % stride == 0) {
                    double width = tolerance / Math.abs(lever(time));
                    for (double mine : own.named(name)) {
                        double amount = (mine - time) / lever(time);
                        if (Math.abs(amount) - width < limit) {
                            votes.add(new Edge(Math.max(-limit, amount - width), 1));
                            votes.add(new Edge(Math.min(limit, amount + width), -1));
                        }
                    }
                }
            }
        }
        votes.sort(Comparator.comparingDouble(Edge::amount));
        return votes;
    }

    /** Returns the amount with the most votes, away from the lag {@code taken} unless that is NaN. */
    private Optional<Double> elected(double taken) {
        Optional<Double> best = Optional.empty();
        int most = 0;
        int votes = 0;
        for (int e = 0; e + 1 < edges.size(); e++) {
            votes += edges.get(e).votes;
            double amount = (edges.get(e).amount + edges.get(e + 1).amount) / 2;
            if (votes > most && !(Math.abs(amount - taken) <= 2 * tolerance)) {
                most = votes;
                best = Optional.of(amount);
            }
        }
        return best;
    }

    private List<Pair> pairs(double amount) {
        List<Pair> found = new ArrayList<>();
        for (String name : names) {
            double[] mine = own.named(name);
            for (double time : common.named(name)) {
                double expected = time + amount * lever(time);
                int place = Arrays.binarySearch(mine, expected - tolerance);
                int next = place < 0 ? -place - 1 : place;
                if (next < mine.length && mine[next] <= expected + tolerance) {
                    found.add(new Pair(time, mine[next] - time));
                }
            }
        }
        return found;
    }
}
