package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.ComponentQuality;
import org.shica.ComponentQuality.TestedOn;
import org.shica.ComponentQuality.Verdict;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.Finding.Code;
import org.shica.Option;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Methods;
import org.shica.internal.methods.SourceModel;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.model.TrainingTime;
import org.shica.internal.plan.Phrases;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.heldout.SignTest;
import org.shica.internal.reduction.heldout.Subsample;
import org.shica.internal.reduction.whitened.ReducedData;

/** Judges an estimate whose components are in their final order, and leaves tables and findings in the context. */
public final class Trust {
    /** The reasons to doubt a component, the gravest first. */
    private static final List<Code> DOUBTS = List.of(
            Code.CHANCE_AGREEMENT,
            Code.LINE_NOISE,
            Code.STIMULUS_COPY,
            Code.NEAR_DUPLICATE,
            Code.DRIFT,
            Code.ONSET_TRANSIENT,
            Code.GROUPS_OF_VIEWS,
            Code.ONE_VIEW,
            Code.FEW_SAMPLES,
            Code.UNSEPARATED_PAIR,
            Code.UNSTABLE,
            Code.HEYWOOD,
            Code.NOISY,
            Code.NOT_CONVERGED);

    private static final double MIN_RELIABILITY = 0.5;
    private static final double MIN_RELIABILITY_OF_REST = 0.2;

    private final Estimate estimate;
    private final ReducedData data;
    private final FitContext context;
    private final boolean modelsNoise;

    private Trust(Estimate estimate, ReducedData data, FitContext context) {
        this.estimate = estimate;
        this.data = data;
        this.context = context;
        modelsNoise = Methods.of(context.settings()).offers().contains(Option.Need.NOISE_MODEL);
    }

    /** A bootstrap needs {@linkplain ReducedData#withSamples sampled} data. */
    public static List<ComponentQuality> assess(
            Estimate estimate, ReducedData data, Optional<TimeCheck> check, FitContext context) {
        Trust trust = new Trust(estimate, data, context);
        trust.checkConvergence();
        check.ifPresentOrElse(trust::checkTime, trust::explainUntested);
        trust.checkReliability();
        if (trust.modelsNoise) {
            trust.checkPairs(check.map(TimeCheck::persistence).orElse(new double[2 * estimate.components()]));
            trust.checkNoiseFloor();
        }
        trust.checkViews();
        if (context.settings().get(Settings.BOOTSTRAP) > 0) {
            trust.checkStability();
        }
        return IntStream.range(0, estimate.components())
                .mapToObj(a -> trust.quality(
                        a, check.map(found -> found.agreements().get(a)).orElse(Agreement.UNTESTED)))
                .toList();
    }

    /** The one rule for a verdict. */
    private ComponentQuality quality(int component, Agreement test) {
        List<Code> doubts = Stream.concat(
                        DOUBTS.stream().filter(code -> has(code, component)),
                        test.testedOn() != TestedOn.NOTHING ? Stream.empty() : Stream.of(Code.NOT_CHECKED))
                .toList();
        return new ComponentQuality(
                doubts.contains(Code.CHANCE_AGREEMENT)
                        ? Verdict.CHANCE
                        : doubts.isEmpty() ? Verdict.SOUND : Verdict.DOUBTFUL,
                doubts,
                test.pValue(),
                test.correlation(),
                reliability(component).ofAll(),
                test.testedOn(),
                blends(component));
    }

    private List<Integer> blends(int component) {
        Matrix flagged = context.tables().get(Evidence.PAIR_FLAGGED);
        return IntStream.range(0, estimate.components())
                .filter(b -> flagged != null && flagged.get(component, b) > 0)
                .boxed()
                .toList();
    }

    private boolean has(Code code, int component) {
        return context.findings().stream()
                .anyMatch(found -> found.code() == code && found.components().contains(component));
    }

    private void checkConvergence() {
        flag(
                Code.NOT_CONVERGED,
                a -> !estimate.outcome().converged(),
                all -> "The fit did not converge in " + estimate.outcome().iterations()
                        + " iterations. Raise option 'max-iterations', loosen option 'tolerance', or ask for fewer"
                        + " components.");
    }

    /** A filter lets a thousandth of a drift through, which may still be more than the signal. */
    private String remedyForDrift() {
        return context.settings().find(Settings.HIGH_PASS).isEmpty()
                ? "Remove it with option 'high-pass' or option 'detrend'."
                : "The filter has left some of it: raise option 'high-pass', or use option 'detrend=3' or more.";
    }

    private void checkTime(TimeCheck check) {
        // Nobody looks at what fills the spare components, and they push no shared one out.
        boolean spares = Methods.of(context.settings()).counts()
                && check.agreements().stream().anyMatch(Agreement::passes);
        IntPredicate matters = a -> !(spares && check.agreements().get(a).fails());
        flag(
                Code.CHANCE_AGREEMENT,
                a -> check.agreements().get(a).fails(),
                named -> "The subjects agree no more than by chance on " + named
                        + (check.agreements().stream().anyMatch(Agreement::passes)
                                ? ". Option 'components=auto' keeps only what is shared."
                                : "."));
        flag(
                Code.NOT_CHECKED,
                a -> check.agreements().get(a).testedOn() == TestedOn.NOTHING,
                named -> "Neither test can tell whether the subjects share " + named
                        + ". An evoked response is too brief for held-out time, and the test across subjects needs "
                        + SignTest.MIN_VIEWS + " or more whose channels correspond, and sees " + SignTest.AXES
                        + " components at most.");
        if (Methods.of(context.settings()).offers().contains(Option.Need.INVERSE_MAPS)) {
            flag(
                    Code.FEW_SAMPLES,
                    a -> check.agreements().get(a).testedOn() == TestedOn.SUBJECTS,
                    named -> "The subjects share " + named
                            + ", but held-out time does not confirm the maps, which this method fits"
                            + " to each subject alone. Use option 'method=auto'.");
        }
        flag(
                Code.DRIFT,
                matters.and(check.artefacts().drifts()::get),
                named -> "A slow trend makes up most of " + named + ", and every recording has one. "
                        + remedyForDrift());
        flag(
                Code.ONSET_TRANSIENT,
                matters.and(check.artefacts().transients()::get),
                named -> "Much of " + named + " lies in the first few samples of the runs, as from a scanner that has"
                        + " not settled. Leave them out with option 'clean=auto' or option"
                        + " 'window'.");
        checkImpostors(check, matters);
        List<List<ViewReduction>> copies = check.likeness().copies();
        if (!copies.isEmpty() && !has(Code.NEAR_DUPLICATE, 0)) {
            context.findings().add(Likeness.nearDuplicates(copies, estimate.components()));
        }
        List<List<ViewReduction>> groups = check.groups().stream()
                .map(group ->
                        Arrays.stream(group).mapToObj(context.views()::get).toList())
                .toList();
        if (!groups.isEmpty() && check.agreements().stream().anyMatch(Agreement::passes)) {
            Function<List<ViewReduction>, String> all =
                    group -> group.stream().map(view -> view.info().name()).collect(Collectors.joining(", ", "[", "]"));
            flag(
                    Code.GROUPS_OF_VIEWS,
                    groups.stream().flatMap(List::stream).toList(),
                    a -> true,
                    named -> "The subjects form two groups, which agree"
                            + " within themselves but not with each other: " + all.apply(groups.get(0)) + " and "
                            + all.apply(groups.get(1))
                            + ". Check that all had the same stimulus, with its runs in the same order (option"
                            + " 'runs').");
        }
    }

    private void checkImpostors(TimeCheck check, IntPredicate matters) {
        int p = estimate.components();
        Impostors impostors = new Impostors(
                check.sources(),
                check.samples(),
                TrainingTime.sharedBy(context.views().stream()
                        .map(view -> view.info().timeline())
                        .toList()));
        flag(
                Code.LINE_NOISE,
                impostors::isHum,
                named -> "The hum of the mains makes up most of " + named
                        + ". Filter it out, as with option 'low-pass=40'.");
        List<Matrix> maps = IntStream.range(0, data.views())
                .mapToObj(i -> Impostors.shares(context.views().get(i), estimate.mixing()[i]))
                .toList();
        String remedy = ". If that records a sound, a light or the eyes, leave it out with option 'drop'";
        Map<Integer, String> channels = new TreeMap<>();
        Map<Integer, String> copies = new TreeMap<>();
        IntStream.range(0, p).filter(matters).forEach(a -> {
            Impostors.channel(a, maps, context.views())
                    .ifPresent(name -> channels.put(a, "component " + a + " is little else than " + name + remedy));
            Impostors.follows(a, check.likeness().channels(), maps, context.views())
                    .ifPresent(name -> copies.put(
                            a,
                            "component " + a + " follows " + name + ", which is nearly the same in everyone" + remedy));
            impostors
                    .trigger(a)
                    .ifPresent(name -> copies.put(
                            a,
                            "component " + a + " jumps at the very onset of \"" + name
                                    + "\", sooner than a brain can respond, as when a trigger leaks into the sensors"));
        });
        // Where more channels are components, the data were unmixed before they were given.
        if (channels.size() <= Impostors.MAX_COPIED_CHANNELS) {
            copies.putAll(channels);
        }
        flag(
                Code.STIMULUS_COPY,
                copies::containsKey,
                named -> "What the subjects share may not be the brain's: " + String.join("; ", copies.values()) + ".");
    }

    private void explainUntested() {
        flag(
                Code.NOT_CHECKED,
                a -> context.settings().get(Settings.CHECK_COMPONENTS),
                named -> "No component was tested: that takes " + Subsample.MIN_SAMPLES
                        + " samples that half of the subjects have.");
    }

    private void checkReliability() {
        IntPredicate shared = a -> !has(Code.CHANCE_AGREEMENT, a);
        IntPredicate reliable = a -> reliability(a).ofAll() >= MIN_RELIABILITY;
        flag(
                Code.ONE_VIEW,
                shared.and(reliable).and(a -> reliability(a).ofRest() < MIN_RELIABILITY_OF_REST),
                named -> "Little is left of " + named
                        + " without the least noisy subject, so that may be one subject's own signal.");
        flag(
                Code.NOISY,
                shared.and(reliable.negate()),
                named -> "The estimate of " + named + " is more noise than signal.");
    }

    private void checkPairs(double[] persistence) {
        Separation all = Separation.of(estimate, data, persistence);
        // Only the pooled method's reliabilities come from held-out time.
        Separation separation = estimate.sources().unmixingError().isPresent()
                ? all.besideSpare(
                        a -> has(Code.CHANCE_AGREEMENT, a),
                        IntStream.range(0, estimate.components())
                                .mapToDouble(a -> reliability(a).ofAll())
                                .toArray())
                : all;
        context.tables().put(Evidence.PAIR_STANDARD_ERROR, separation.standardError());
        context.tables().put(Evidence.PAIR_FLAGGED, separation.flagged());
        flag(Code.UNSEPARATED_PAIR, a -> Vectors.sum(separation.flagged().row(a)) > 0, named -> separation.describe());
    }

    private void checkNoiseFloor() {
        Matrix noise = estimate.noiseVariance();
        Predicate<double[]> atFloor =
                values -> Arrays.stream(values).anyMatch(value -> value < 1.001 * Loadings.MIN_NOISE);
        List<ViewReduction> views = views(i -> atFloor.test(noise.row(i)));
        flag(
                Code.HEYWOOD,
                views,
                a -> atFloor.test(noise.column(a)),
                named -> "The noise of " + named + " went to 0 in " + names(views)
                        + ", and was held at 1e-6 (a Heywood case). One subject alone gives the time course of such a"
                        + " component.");
    }

    private void checkViews() {
        ViewSharing sharing = ViewSharing.of(
                estimate.noiseVariance(),
                estimate.sources() instanceof SourceModel.UncertainUnmixing,
                a -> has(Code.CHANCE_AGREEMENT, a),
                data);
        context.tables().put(Evidence.VIEW_SHARING, Matrix.of(sharing.shares(), sharing.flagged()));
        List<ViewReduction> views = views(i -> sharing.flagged()[i] > 0);
        if (!views.isEmpty()) {
            String text =
                    "Little is shared by " + names(views) + ": less than a quarter of what the median subject shares."
                            + " Check the alignment in time, and look for artefacts.";
            context.findings().add(new Finding(Code.LITTLE_SHARED, text, positions(views), List.of()));
        }
    }

    private void checkStability() {
        double[] scores = Stability.of(estimate, data.withSamples().orElseThrow(), context)
                .scores();
        context.tables().put(Evidence.STABILITY, Matrix.of(scores));
        flag(
                Code.UNSTABLE,
                a -> scores[a] < Stability.MIN_STABLE,
                named -> "Stability is below " + Stability.MIN_STABLE + " for " + named
                        + ": a fit to other stretches of time finds something else. Interpret with care, or ask for"
                        + " fewer components.");
    }

    private Reliability reliability(int component) {
        return Reliability.of(estimate.noiseVariance().column(component), modelsNoise);
    }

    private void flag(Code code, IntPredicate faulty, UnaryOperator<String> text) {
        flag(code, List.of(), faulty, text);
    }

    /** Makes one finding for all the faulty components, if there are any. The text is given their names. */
    private void flag(Code code, List<ViewReduction> views, IntPredicate faulty, UnaryOperator<String> text) {
        List<Integer> components =
                IntStream.range(0, estimate.components()).filter(faulty).boxed().toList();
        if (!components.isEmpty()) {
            context.findings()
                    .add(new Finding(code, text.apply(Phrases.components(components)), positions(views), components));
        }
    }

    private List<ViewReduction> views(IntPredicate wanted) {
        return IntStream.range(0, data.views())
                .filter(wanted)
                .mapToObj(context.views()::get)
                .toList();
    }

    private static List<Integer> positions(List<ViewReduction> views) {
        return views.stream().map(ViewReduction::inputIndex).toList();
    }

    private static String names(List<ViewReduction> views) {
        return Phrases.listed(views.stream().map(view -> view.info().name()).toList());
    }
}
