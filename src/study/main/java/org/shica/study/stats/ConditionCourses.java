package org.shica.study.stats;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.model.FittedModel;
import org.shica.internal.plan.Phrases;
import org.shica.study.internal.statistics.Descriptives;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.Refit.Filters;

/**
 * Gives each subject's components in two conditions, in the recording's unit. Neither the filters nor their scales change
 * if a subject's conditions change places, so a paired test is valid.
 */
final class ConditionCourses {
    private static final int MIN_SUBJECTS = 3;

    private final SharedModel model;
    private final FittedModel clean;
    private final Views views;
    private final OutOfFold folds;
    private final List<Sensors> sensors;
    private final Contrast contrast;
    private final Timeline timeline;
    private final Segment shape;
    private final int samples;

    /** For each of the two conditions, the first sample of each of its averages or epochs. */
    private final long[][] starts;

    /**
     * One subject's components. Each matrix is p × samples on the group's clock, with NaN in gaps.
     *
     * @param weight the second condition's share in their mean
     * @param late for each component, what to add to a time to get that of the recording
     */
    record Subject(int view, Matrix first, Matrix second, double weight, double[] late, String unit) {
        Matrix mean() {
            return first.scaled(1 - weight).plus(weight, second);
        }

        Matrix difference() {
            return first.plus(-1, second);
        }
    }

    /**
     * Refuses conditions that cannot be compared, before anything is fitted.
     *
     * @param folds has the views, which are prepared, and the model for them
     * @param units each view's, as its description lists them
     */
    ConditionCourses(SharedModel model, OutOfFold folds, List<String> units, Contrast contrast) {
        this.model = model;
        this.folds = folds;
        clean = folds.model();
        views = folds.views();
        sensors = Sensors.of(views.sources().stream().map(ViewSource::info).toList(), units);
        this.contrast = contrast;
        timeline = views.source(0).info().timeline();
        int[] first = segmentsOf(contrast.first());
        int[] second = segmentsOf(contrast.second());
        shape = timeline.segments().get(first[0]);
        samples = Math.toIntExact(shape.samples());
        int[] both = IntStream.concat(Arrays.stream(first), Arrays.stream(second))
                .distinct()
                .toArray();
        if (both.length < first.length + second.length) {
            throw new InvalidInputException("Option 'contrast' names some data twice, as " + contrast.first()
                    + " and as " + contrast.second() + ". Give conditions that do not overlap.");
        } else if (Arrays.stream(both)
                .mapToObj(timeline.segments()::get)
                .anyMatch(one -> one.samples() != samples || Math.abs(one.start() - shape.start()) * rate() > 0.5)) {
            throw new InvalidInputException("The conditions of " + contrast.name()
                    + " differ in their start or length. Cut them alike with option 'window'.");
        }
        long[] borders = timeline.borders();
        starts = new long[][] {
            Arrays.stream(first).mapToLong(s -> borders[s]).toArray(),
            Arrays.stream(second).mapToLong(s -> borders[s]).toArray()
        };
        long channels =
                views.sources().stream().mapToLong(one -> one.info().channels()).sum();
        Memory.require(
                3 * Double.BYTES * channels * samples,
                Double.BYTES * channels * samples,
                "Holding the conditions' averages",
                "cut them with option 'window'");
    }

    private int[] segmentsOf(String condition) {
        int[] found = Contrast.segmentsOf(condition, timeline);
        if (found.length == 0) {
            List<String> known = timeline.segments().stream()
                    .map(Segment::condition)
                    .filter(name -> !name.isEmpty())
                    .distinct()
                    .toList();
            throw new InvalidInputException("Option 'contrast' names the condition " + condition + ", but "
                    + (known.isEmpty()
                            ? "the recordings have none. Give epochs or evoked responses, or test events with option 'events'."
                            : "those that were read are " + Phrases.listed(known)
                                    + ". Name two of them, or read others with option 'condition'."));
        }
        return found;
    }

    private double rate() {
        return timeline.hasRate() ? timeline.samplingRate() : 1;
    }

    double[] times() {
        return IntStream.range(0, samples)
                .mapToDouble(t -> (shape.start() * rate() + t) / rate())
                .toArray();
    }

    /** The subjects that have both conditions, and the components that were read with other subjects' filters. */
    record Found(List<Subject> subjects, List<Integer> borrowed) {}

    Found run(Consumer<String> warnings) {
        List<ConditionMeans> means = IntStream.range(0, views.count())
                .mapToObj(i -> ConditionMeans.of(
                        views.source(i), clean.state().view(i).unmixing(), starts, samples, isCentredApart(i)))
                .toList();
        int[] present = IntStream.range(0, means.size())
                .filter(i -> means.get(i).missing().cardinality() < samples)
                .toArray();
        if (present.length < MIN_SUBJECTS) {
            throw new InvalidInputException(Words.count(present.length, "subject") + " had both conditions of "
                    + contrast.name() + ", but a contrast needs " + MIN_SUBJECTS + ". Give more subjects.");
        }
        Refit refit = refit(means, present);
        List<String> lacking = IntStream.range(0, means.size())
                .filter(i -> refit.views().stream().noneMatch(one -> one.view() == i))
                .mapToObj(model::viewName)
                .toList();
        if (!lacking.isEmpty()) {
            warnings.accept("Left out of the contrast, for want of usable data in both conditions: "
                    + Phrases.listed(lacking) + ".");
        }
        if (!refit.converged()) {
            warnings.accept("The fit to the conditions' mean did not converge, so the contrast may miss a difference.");
        }
        ContrastFilters.Choice choice = new ContrastFilters(model, folds, refit.views(), means).choose(warnings);
        int[] kept = refit.views().stream().mapToInt(Filters::view).toArray();
        return new Found(
                IntStream.range(0, kept.length)
                        .mapToObj(k -> subject(kept[k], choice.filters().get(k), means.get(kept[k])))
                        .toList(),
                choice.borrowed());
    }

    private boolean isCentredApart(int view) {
        return clean.state().centresRuns()
                || views.source(view).info().centredRuns().size() > 1;
    }

    private Refit refit(List<ConditionMeans> means, int[] present) {
        List<Matrix> both = Arrays.stream(present)
                .mapToObj(i -> ConditionMeans.withGaps(
                        means.get(i).mean(), means.get(i).missing()))
                .toList();
        return MeanResponses.with(views.select(present), both, shape, training -> {
            double[][] sources = clean.transform(training, present);
            return Refit.ofMean(clean, training, present, (a, t) -> sources[a][t], "to the mean of the conditions");
        });
    }

    private Subject subject(int view, Matrix filters, ConditionMeans means) {
        Matrix both = means.both();
        Matrix apart = withoutLeaks(filters, filters.times(both));
        Matrix unmixing = apart.scaledRows(
                mapLengths(apart.times(both), both.selectRows(sensors.get(view).channels())));
        // The views were moved by their subjects' delays, but not by what each component adds to those.
        double delay = model.delays()[view];
        double[] ahead = Vectors.map(model.componentDelays()[view], total -> Math.rint((total - delay) * rate()));
        Matrix first = advanced(ConditionMeans.withGaps(unmixing.times(means.first()), means.missing()), ahead);
        Matrix second = advanced(ConditionMeans.withGaps(unmixing.times(means.second()), means.missing()), ahead);
        double weight = means.weight();
        Matrix mean = first.scaled(1 - weight).plus(weight, second);
        return new Subject(
                view,
                fromLevel(first, isCentredApart(view) ? first : mean),
                fromLevel(second, isCentredApart(view) ? second : mean),
                weight,
                Vectors.map(ahead, shift -> delay + shift / rate()),
                sensors.get(view).unit());
    }

    /** Counts each course from the level that a reference has before the event, if there is such a time. */
    private Matrix fromLevel(Matrix rows, Matrix reference) {
        double[] times = times();
        int[] before = IntStream.range(0, samples).filter(t -> times[t] < 0).toArray();
        double[] levels = Arrays.stream(reference.toArrays())
                .mapToDouble(course -> Descriptives.meanOfKnown(Vectors.select(course, before)))
                .map(level -> Double.isNaN(level) ? 0 : level)
                .toArray();
        return Matrix.of(rows.rows(), rows.columns(), (a, t) -> rows.get(a, t) - levels[a]);
    }

    /** Takes out of each component at chance what the real ones explain, lest their effects be found again in it. */
    private Matrix withoutLeaks(Matrix filters, Matrix components) {
        int[] real = IntStream.range(0, filters.rows())
                .filter(a -> !Refit.isChance(model, a))
                .toArray();
        if (real.length == 0) {
            return filters;
        }
        Matrix rows = components.selectRows(real);
        Matrix leaks = components
                .timesTransposed(rows)
                .times(Eigen.pseudoInverse(rows.timesTransposed(rows)))
                .times(filters.selectRows(real));
        return Matrix.of(
                filters.rows(),
                filters.columns(),
                (a, c) -> filters.get(a, c) - (Refit.isChance(model, a) ? leaks.get(a, c) : 0));
    }

    /** Regresses channels on components. One at chance goes alone: it may nearly repeat another, and both maps would soar. */
    private double[] mapLengths(Matrix components, Matrix channels) {
        IntPredicate alone = a -> Refit.isChance(model, a);
        Matrix products = components.timesTransposed(components);
        double[] scales = Vectors.map(products.diagonal(), squares -> squares > 0 ? 1 / Math.sqrt(squares) : 0);
        Matrix correlations = Matrix.of(
                scales.length,
                scales.length,
                (a, b) -> a != b && (alone.test(a) || alone.test(b)) ? 0 : products.get(a, b) * scales[a] * scales[b]);
        Matrix maps = Eigen.pseudoInverse(correlations)
                .scaledRows(scales)
                .scaledColumns(scales)
                .times(components.timesTransposed(channels));
        return Vectors.map(maps.timesTransposed(maps).diagonal(), Math::sqrt);
    }

    private static Matrix advanced(Matrix rows, double[] ahead) {
        return Matrix.of(rows.rows(), rows.columns(), (a, t) -> {
            int read = t + (int) ahead[a];
            return read >= 0 && read < rows.columns() ? rows.get(a, read) : Double.NaN;
        });
    }
}
