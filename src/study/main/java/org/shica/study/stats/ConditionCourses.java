package org.shica.study.stats;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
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
 * Gives each subject's components in two conditions, in the recording's unit. The filters are fitted to the conditions'
 * mean, so they stay as they are if a subject's conditions change places, and a paired test is valid.
 */
final class ConditionCourses {
    private static final int MIN_SUBJECTS = 3;

    /** Filters that give less than half of a component's variance measure more of something else. */
    private static final double MIN_RECOVERED = 0.5;

    private final SharedModel model;
    private final FittedModel clean;
    private final Views views;
    private final List<String> units;
    private final Contrast contrast;
    private final Timeline timeline;
    private final Segment shape;
    private final int samples;

    /** For each of the two conditions, the first sample of each of its averages or epochs. */
    private final long[][] starts;

    /**
     * One subject's components. Each matrix is p × samples on the group's clock, with NaN in gaps.
     *
     * @param mean of both conditions
     * @param late for each component, what to add to a time to get that of the recording
     */
    record Subject(int view, Matrix first, Matrix second, Matrix mean, double[] late, String unit) {}

    /**
     * Refuses conditions that cannot be compared, before anything is fitted.
     *
     * @param clean the model for the views, which are prepared
     * @param units each view's, as its description lists them
     */
    ConditionCourses(SharedModel model, FittedModel clean, Views views, List<String> units, Contrast contrast) {
        this.model = model;
        this.clean = clean;
        this.views = views;
        this.units = units;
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

    /** Returns the subjects that have both conditions. */
    List<Subject> run(Consumer<String> warnings) {
        List<ConditionMeans> means = IntStream.range(0, views.count())
                .mapToObj(i -> ConditionMeans.of(
                        views.source(i),
                        clean.state().view(i).unmixing(),
                        starts,
                        samples,
                        clean.state().centresRuns()
                                || views.source(i).info().centredRuns().size() > 1))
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
        warnOfLostComponents(refit, means, warnings);
        return refit.views().stream()
                .map(one -> subject(one, means.get(one.view())))
                .toList();
    }

    private Refit refit(List<ConditionMeans> means, int[] present) {
        List<Matrix> both = Arrays.stream(present)
                .mapToObj(i -> ConditionMeans.withGaps(
                        means.get(i).mean(), means.get(i).missing()))
                .toList();
        return MeanResponses.with(views.select(present), both, shape, training -> {
            double[][] sources = clean.transform(training, present);
            return Refit.of(clean, training, present, (a, t) -> sources[a][t], "to the mean of the conditions");
        });
    }

    /** Compares the group's course of each component, in both conditions, by the new filters and by the model's. */
    private void warnOfLostComponents(Refit refit, List<ConditionMeans> means, Consumer<String> warnings) {
        Matrix found = new Matrix(model.components(), 2 * samples);
        Matrix wanted = found.copy();
        for (Filters one : refit.views()) {
            Matrix both = Matrix.sideBySide(
                    means.get(one.view()).first(), means.get(one.view()).second());
            double[] weights = Vectors.map(clean.state().view(one.view()).noiseVariance(), noise -> 1 / (1 + noise));
            found = found.plus(1, one.unmixing().times(both).scaledRows(weights));
            wanted = wanted.plus(
                    1, clean.state().view(one.view()).unmixing().times(both).scaledRows(weights));
        }
        List<ComponentQuality> quality = model.diagnostics().componentQuality();
        for (int a = 0; a < quality.size(); a++) {
            double r = Vectors.dot(Descriptives.standardized(found.row(a)), Descriptives.standardized(wanted.row(a)))
                    / found.columns();
            if (quality.get(a).shared() && r * r < MIN_RECOVERED) {
                warnings.accept("The mean of the conditions does not hold component " + a + " apart (r = "
                        + Words.fixed(r, 2) + "), so the contrast may miss its difference. Compare the conditions in"
                        + " its time courses, which are held out.");
            }
        }
    }

    private Subject subject(Filters filters, ConditionMeans means) {
        int view = filters.view();
        // Channels of several units have no common length, so the first unit's channels measure it.
        List<String> listed = List.of(units.get(view).split(", *", -1));
        boolean oneUnit = listed.size() == 1 && !listed.get(0).isEmpty();
        List<String> types = views.source(view).info().channelTypes();
        Matrix mean = means.mean();
        Matrix measured = mean.selectRows(IntStream.range(0, mean.rows())
                .filter(c -> oneUnit || types.isEmpty() || types.get(c).equals(types.get(0)))
                .toArray());
        Matrix own = filters.unmixing().times(mean);
        double[] lengths = mapLengths(own, measured);
        Matrix unmixing = filters.unmixing().scaledRows(lengths);
        // The views were moved by their subjects' delays, but not by what each component adds to those.
        double delay = model.delays()[view];
        double[] ahead = Vectors.map(model.componentDelays()[view], total -> Math.rint((total - delay) * rate()));
        return new Subject(
                view,
                advanced(ConditionMeans.withGaps(unmixing.times(means.first()), means.missing()), ahead),
                advanced(ConditionMeans.withGaps(unmixing.times(means.second()), means.missing()), ahead),
                advanced(ConditionMeans.withGaps(own.scaledRows(lengths), means.missing()), ahead),
                Vectors.map(ahead, shift -> delay + shift / rate()),
                listed.get(0));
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
