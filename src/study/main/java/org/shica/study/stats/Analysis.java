package org.shica.study.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.Evidence;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Views;
import org.shica.formats.ModelSpaces;
import org.shica.formats.ViewDescription;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.Preparation;
import org.shica.internal.model.ViewMatching;
import org.shica.internal.plan.Phrases;
import org.shica.internal.reduction.SharedCount;
import org.shica.study.report.internal.maps.GroupMaps;
import org.shica.study.report.internal.maps.SpatialMaps;
import org.shica.study.report.internal.maps.ViewMaps;

/** One run of {@link Statistics}. */
final class Analysis {
    /** A correlation this strong that is not significant deserves a word. */
    private static final double STRONG = 0.5;

    private final Plan plan;

    /** The model, for views that are already clean. */
    private final FittedModel clean;

    private final Workers workers;

    /** In the model's order, and cleaned as whole runs, before any fold is cut. */
    private final Views views;

    /** Of each view, as its description lists them. */
    private final List<String> units;

    private final Timeline timeline;
    private final ViewMaps viewMaps;
    private final GroupMaps group;
    private final List<String> warnings = new ArrayList<>();

    Analysis(Plan plan, Views given, List<ViewDescription> descriptions) {
        this.plan = plan;
        workers = new Workers(plan.model.resources());
        List<String> names =
                given.sources().stream().map(view -> view.info().name()).toList();
        int[] inputs = ViewMatching.of(plan.model, names).inputs();
        if (inputs.length < plan.model.views()) {
            throw new InvalidInputException("The recordings are those of " + inputs.length + " of the model's "
                    + plan.model.views() + " subjects. Statistics need all of them, so give the others too.");
        }
        ModelSpaces spaces = ModelSpaces.of(plan.model);
        for (int view = 0; view < inputs.length && !descriptions.isEmpty(); view++) {
            spaces.require(view, descriptions.get(inputs[view]));
        }
        ModelState fitted = FittedModel.stateOf(plan.model);
        clean = new FittedModel(fitted.withoutCleaning(), workers.resources());
        views = Views.of(Preparation.TRAINING.apply(fitted, given.select(inputs).sources(), workers));
        units = Arrays.stream(inputs)
                .mapToObj(i -> descriptions.isEmpty() ? "" : descriptions.get(i).unit())
                .toList();
        timeline = views.source(0).info().timeline();
        List<List<String>> types =
                given.sources().stream().map(view -> view.info().channelTypes()).toList();
        viewMaps = new ViewMaps(
                        plan.model,
                        ViewMaps.asAtFit(plan.model, descriptions, inputs),
                        ViewMaps.asAtFit(plan.model, types, inputs))
                .withAnatomyOf(given.source(inputs[0]));
        group = new GroupMaps(viewMaps);
    }

    StatisticsResult run() {
        check();
        List<GroupTest> groupTests = plan.covariates.stream()
                .map(covariate -> new GroupTest(covariate, plan.adjustments, views.count()))
                .toList();
        Optional<AgreementTest> windows = plan.agreementWindow.map(
                length -> new AgreementTest(length, timeline, views.count(), clean.components()));
        double[][] sources = clean.transform(views);
        List<int[]> slots = IntStream.range(0, hasMaps() ? views.count() : 0)
                .mapToObj(i -> group.slotsOf(viewMaps.of(i)))
                .toList();
        OutOfFold folds = new OutOfFold(clean, views, sources, slots, seed(), workers);
        Optional<ContrastResult> contrast = plan.contrast.map(
                wanted -> new ContrastTest(wanted, new ConditionCourses(plan.model, folds, units, wanted))
                        .run(random(), workers, warnings::add));
        HeldOutCourses courses = heldOut(folds, (view, first, samples, values) -> {
            windows.ifPresent(test -> test.accept(view, first, samples, values));
            plan.timeCourses.accept(view, first, samples, values);
        });
        List<RegressorEffect> regressors = testRegressors(sources, courses.unseen(sources[0].length));
        double[][] agreement = courses.agreement();
        Optional<AgreementOverTime> overTime =
                windows.map(test -> test.run(folds, courses.heldOut(), random(), workers));
        List<GroupEffect> groups = groupTests.stream()
                .flatMap(test -> test.run(agreement, random()).stream())
                .toList();
        Optional<Delays> delays = Delays.of(plan.model);
        List<DelayEffect> delayEffects = delays.stream()
                .flatMap(found -> groupTests.stream().flatMap(test -> test.run(found, random()).stream()))
                .toList();
        if (!delayEffects.isEmpty()) {
            warn(
                    movedViews(),
                    "The delays that were tested include the lag of a misaligned recording, which is no latency, for ");
        }
        Optional<TMaps> maps = testMaps(courses.sums());
        return new StatisticsResult(
                IntStream.range(0, views.count()).mapToObj(plan.model::viewName).toList(),
                timeline,
                IntStream.range(0, clean.components())
                        .filter(a -> Refit.isChance(plan.model, a))
                        .boxed()
                        .toList(),
                regressors,
                Stream.concat(plan.covariates.stream(), plan.adjustments.stream())
                        .distinct()
                        .toList(),
                groups,
                agreement,
                courses.heldOut(),
                overTime,
                contrast,
                delays,
                delayEffects,
                maps,
                StatisticsText.method(
                        plan,
                        timeline,
                        !regressors.isEmpty(),
                        courses.heldOut(),
                        overTime,
                        contrast,
                        delays,
                        maps.isPresent()),
                List.copyOf(warnings));
    }

    private List<String> movedViews() {
        double[][] offsets = plan.model.diagnostics().evidence(Evidence.OFFSETS).orElse(new double[0][]);
        return IntStream.range(0, offsets.length)
                .filter(i -> Arrays.stream(offsets[i]).anyMatch(offset -> offset != 0))
                .mapToObj(plan.model::viewName)
                .toList();
    }

    private void check() {
        long samples = views.samples();
        List<String> names = new ArrayList<>();
        for (Regressor regressor : plan.regressors) {
            if (regressor.values().length != samples) {
                throw new InvalidInputException(
                        "The regressor " + regressor.name() + " has " + regressor.values().length
                                + " values, but the recordings have " + samples + " samples. Give one for each.");
            } else if (names.contains(regressor.name())) {
                throw new InvalidInputException("Two regressors are named " + regressor.name() + ". Rename one.");
            }
            names.add(regressor.name());
        }
        long values = 2 * samples + 2L * views.count() * (hasMaps() ? plan.model.channels(0) : 0);
        Memory.require(
                Double.BYTES * values * clean.components(),
                0,
                "Holding the sources and each subject's maps",
                "use fewer components");
    }

    private List<RegressorEffect> testRegressors(double[][] sources, BitSet unseen) {
        if (plan.regressors.isEmpty()) {
            return List.of();
        }
        RegressorTest test = new RegressorTest(sources, unseen, timeline, random(), workers);
        List<RegressorEffect> effects = new ArrayList<>();
        List<String> constant = new ArrayList<>();
        List<String> narrow = new ArrayList<>();
        for (Regressor regressor : plan.regressors) {
            List<RegressorEffect> own = test.run(regressor, plan.response);
            effects.addAll(own);
            if (own.isEmpty()) {
                constant.add(regressor.name());
            } else if (own.stream()
                    .anyMatch(effect -> Math.abs(effect.r()) > STRONG && effect.pValue() > Statistics.LEVEL)) {
                narrow.add(regressor.name());
            }
        }
        warn(constant, "Constant within every run, and so not tested: ");
        warn(
                narrow,
                "Too slow or too periodic for a recording of this length, so that even a correlation above " + STRONG
                        + " may be chance: ");
        return effects;
    }

    private HeldOutCourses heldOut(OutOfFold folds, TimeCourseSink sink) {
        HeldOutCourses courses = HeldOutCourses.of(folds, sink);
        if (courses.unconverged() > 0) {
            warnings.add(
                    courses.unconverged()
                            + " of the fits for held-out estimates did not converge, so the subjects' correlations may be too low.");
        }
        if (!folds.canHoldOutSubjects() && SharedCount.isBrief(timeline)) {
            warnings.add(
                    "No subject can take the others' filters, so time was held out, which may miss a brief response."
                            + " Give three subjects or more, with channels that correspond.");
        }
        List<ViewSums> sums = courses.sums();
        List<String> unscored = IntStream.range(0, sums.size())
                .filter(i -> !sums.get(i).isScored())
                .mapToObj(plan.model::viewName)
                .toList();
        if (!unscored.isEmpty()) {
            throw new InvalidInputException("There is no held-out time on which to score " + Phrases.listed(unscored)
                    + ": too much is missing. Fit the model without such subjects.");
        }
        return courses;
    }

    private Optional<TMaps> testMaps(List<ViewSums> sums) {
        if (!hasMaps()) {
            warnings.add(
                    "The subjects' channels do not correspond, so there are no t maps. Bring them into one space, or"
                            + " name them.");
            return Optional.empty();
        }
        SpatialMaps mean = group.mean();
        List<float[]> maps = IntStream.range(0, sums.size())
                .mapToObj(i -> sums.get(i)
                        .maps(group.slotsOf(viewMaps.of(i)), mean.space().count()))
                .toList();
        TMaps tested = new OneSampleTest(maps, clean.components(), random()).run(mean, workers);
        if (Double.isInfinite(tested.threshold())) {
            warnings.add("The t maps have no threshold: with fewer than six subjects, nothing can be significant.");
        }
        return Optional.of(tested);
    }

    private boolean hasMaps() {
        return group.members() == views.count();
    }

    private void warn(List<String> names, String lead) {
        if (!names.isEmpty()) {
            warnings.add(lead + Phrases.listed(names) + ".");
        }
    }

    /** Each test draws on its own, so that asking for one more changes no other's p-values. */
    private SplittableRandom random() {
        return new SplittableRandom(seed());
    }

    private long seed() {
        return Long.parseLong(Objects.requireNonNull(plan.model.settings().get("seed")));
    }
}
