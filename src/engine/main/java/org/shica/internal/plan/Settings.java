package org.shica.internal.plan;

import static org.shica.Option.Need.FREE_TIE;
import static org.shica.Option.Need.INVERSE_MAPS;
import static org.shica.Option.Need.LIKELIHOOD_SEARCH;
import static org.shica.Option.Need.MISSING_SAMPLES;
import static org.shica.Option.Need.RECORDINGS;
import static org.shica.Option.Need.SHARED_REDUCTION;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.shica.Density;
import org.shica.Eigensolver;
import org.shica.Option;
import org.shica.Precision;
import org.shica.Reduction;
import org.shica.Solver;
import org.shica.Standardization;

/** The options of a fit: their declarations, and one set of checked values. */
public record Settings(OptionValues values) implements Serializable {
    /** The most components that a fit takes unless it is told otherwise. */
    public static final int DEFAULT_COMPONENT_LIMIT = 20;

    /** Far more repeats than could ever end. */
    private static final int MAX_REPEATS = 1_000_000;

    private static final int MAX_DETREND = 30;

    /** The value of {@link #CONFOUNDS} that names none. */
    public static final List<String> NO_CONFOUNDS = List.of("none");

    private static final List<Option<?>> DECLARED = new ArrayList<>();

    public static final Option<String> METHOD = declare(Option.<String>of(
                    "method",
                    Option.Kind.WORD,
                    "NAME",
                    "a name",
                    name -> name,
                    "The method. auto gives way to ml if an option is one that only ShICA takes.")
            .byDefault("auto"));
    public static final Option<Solver> SOLVER = declare(Option.choice("solver", Solver.class, "ShICA-ML's solver.")
            .byDefault(Solver.LBFGS)
            .needing(LIKELIHOOD_SEARCH));
    public static final Option<Integer> COMPONENTS = declare(Option.count(
                    "components",
                    1,
                    Integer.MAX_VALUE,
                    "Default: the smallest rank among the subjects, at most 20. auto counts the shared ones.")
            .orAuto(RECORDINGS));
    public static final Option<Reduction> REDUCE = declare(Option.choice(
                    "reduce", Reduction.class, "How each recording is reduced. Default: as the method has it, or pca.")
            .needing(RECORDINGS));
    public static final Option<Double> TIE = declare(Option.number(
                    "tie",
                    0,
                    1,
                    "a number from 0 to 1",
                    "In the shared reduction, how far all subjects have one filter, from 0 to 1.")
            .needing(FREE_TIE)
            .orAuto()
            .byDefault(Option.AUTO));
    public static final Option<Double> RIDGE = declare(Option.number(
                    "ridge",
                    0,
                    1,
                    "a number from 0 to 1",
                    "In the shared reduction, how far covariances shrink to the identity, from 0 to 1.")
            .needing(SHARED_REDUCTION)
            .orAuto()
            .byDefault(Option.AUTO));
    public static final Option<Standardization> STANDARDIZE = declare(Option.choice(
                    "standardize", Standardization.class, "One scale for each sensor type, for each channel, or none.")
            .byDefault(Standardization.TYPE));
    public static final Option<Eigensolver> EIGENSOLVER =
            declare(Option.choice("eigensolver", Eigensolver.class, "How Multiset CCA is solved.")
                    .byDefault(Eigensolver.AUTO));
    public static final Option<Precision> PRECISION = declare(Option.choice(
                    "precision",
                    Precision.class,
                    "mixed iterates in single precision where that is faster, and ends in double.")
            .byDefault(Precision.MIXED));
    public static final Option<Density> DENSITY =
            declare(Option.choice("density", Density.class, "The sources' density: the paper's, or a learned one.")
                    .byDefault(Density.PAPER)
                    .needing(LIKELIHOOD_SEARCH));
    public static final Option<Double> SHRINKAGE = declare(Option.number(
                    "shrinkage",
                    0,
                    1,
                    "a number from 0 to 1",
                    "Regularise a short recording, from 0 to 1; auto cross-validates.")
            .byDefault(0)
            .needing(INVERSE_MAPS)
            .orAuto(RECORDINGS));
    public static final Option<Integer> RESTARTS =
            declare(Option.count("restarts", 0, MAX_REPEATS, "Try N more starts, and keep the best.")
                    .byDefault(0)
                    .needing(LIKELIHOOD_SEARCH));
    public static final Option<Integer> BOOTSTRAP =
            declare(Option.count("bootstrap", 0, MAX_REPEATS, "Score each component's stability on N resamples.")
                    .byDefault(0)
                    .needing(RECORDINGS));
    public static final Option<Long> SEED = declare(Option.<Long>of(
                    "seed", Option.Kind.WORD, "N", "a whole number", Long::valueOf, "The seed of everything random.")
            .byDefault(0));
    public static final Option<Integer> MAX_ITERATIONS =
            declare(Option.count("max-iterations", 1, Integer.MAX_VALUE, "The limit on the solver's iterations."));
    public static final Option<Double> TOLERANCE = declare(Option.number(
            "tolerance",
            1e-300,
            1,
            "a number above 0, up to 1",
            "Stop at this gradient (lbfgs: 1e-6) or fall of the loss (em: 1e-8)."));
    public static final Option<Boolean> ALLOW_MISSING = declare(
            Option.flag("allow-missing", "Count samples with a NaN, and absent runs, as missing for that subject.")
                    .needing(MISSING_SAMPLES));
    public static final Option<Boolean> CHECK_COMPONENTS = declare(Option.flag(
                    "check-components",
                    "Test which components are shared, as auto always does. Without that none is called sound.")
            .needing(RECORDINGS));
    public static final Option<Boolean> SKIP_BAD_VIEWS =
            declare(Option.flag("skip-bad-views", "Leave out subjects without signal, with a warning."));

    public static final Option<CleaningPreset> CLEAN = declare(Option.choice(
                    "clean",
                    CleaningPreset.class,
                    "auto, for fMRI: non-steady frames missing, motion regressed out, a high-pass of 1/128 Hz. Default:"
                            + " auto for BOLD images, and a high-pass of 0.5 Hz for unfiltered EEG and MEG.")
            .needing(RECORDINGS));

    public static final Option<Integer> DETREND =
            declare(Option.count("detrend", 0, MAX_DETREND, "Take a polynomial of this order out of each run.")
                    .needing(RECORDINGS));

    public static final Option<Double> HIGH_PASS =
            declare(Option.positive("high-pass", "HZ", "Keep what is faster than this, with zero phase.")
                    .needing(RECORDINGS));

    public static final Option<Double> LOW_PASS =
            declare(Option.positive("low-pass", "HZ", "Keep what is slower than this, with zero phase.")
                    .needing(RECORDINGS));

    public static final Option<List<String>> CONFOUNDS = declare(Option.list(
                    "confounds",
                    "NAME",
                    "Regress out these columns of the table beside each run: names, patterns, or motion for the six.")
            .byDefault(NO_CONFOUNDS)
            .needing(RECORDINGS));

    public static final Option<Double> CENSOR =
            declare(Option.positive("censor", "MM", "Count frames above this framewise displacement as missing.")
                    .needing(RECORDINGS));

    public static final Option<SpikeRule> SPIKES = declare(Option.choice(
                    "spikes",
                    SpikeRule.class,
                    "What becomes of single samples of artefact. Default: drop, unless clean is none.")
            .needing(RECORDINGS));
    public static final Option<BreakRule> BREAKS = declare(Option.choice(
                    "breaks",
                    BreakRule.class,
                    "What becomes of flat stretches, and of steps where runs were joined. Default: mend, unless clean is none.")
            .needing(RECORDINGS));
    public static final Option<DelayRule> DELAYS = declare(Option.of(
                    "delays",
                    Option.Kind.WORD,
                    "auto|none|SECONDS",
                    "auto, none, or a number of seconds above 0",
                    DelayRule::parse,
                    "auto moves misaligned recordings. A number also estimates each subject's delay, up to that size.")
            .byDefault(DelayRule.AUTO)
            .needing(RECORDINGS));
    public static final Option<Centre> CENTRE = declare(Option.choice(
                    "centre",
                    Centre.class,
                    "One mean for each run, or for all. Default: together for conditions and epochs with a baseline.")
            .needing(RECORDINGS));

    /** The values that turn a default off, and so need nothing. */
    private static final Set<Object> OFF =
            Set.of(CleaningPreset.NONE, SpikeRule.KEEP, BreakRule.KEEP, DelayRule.NONE, Centre.RUNS);

    public static final Settings DEFAULTS = new Settings(OptionValues.NONE);

    /** Returns every option, in the order of the help text. */
    public static List<Option<?>> declared() {
        return List.copyOf(DECLARED);
    }

    /** Returns the defaults, overridden by these options. */
    public static Settings of(Map<String, String> options) {
        Settings settings = DEFAULTS;
        for (Map.Entry<String, String> option : options.entrySet()) {
            settings = settings.with(option.getKey(), option.getValue());
        }
        return settings;
    }

    /** Returns a copy with one option changed, and refuses an unknown name or value. */
    public Settings with(String name, String text) {
        return new Settings(values.withText(OptionValues.named(DECLARED, name), text));
    }

    public <T> Settings with(Option<T> option, T value) {
        return new Settings(values.with(option, value));
    }

    /** Returns a copy with an option at its default. */
    public Settings without(Option<?> option) {
        return with(option.name(), option.defaultText());
    }

    /** Returns the value of an option that has a default, and is not "auto". */
    public <T> T get(Option<T> option) {
        return find(option).orElseThrow();
    }

    /** Returns an option's value, and nothing if it is unset or "auto". */
    public <T> Optional<T> find(Option<T> option) {
        return values.find(option);
    }

    public Reduction reduction() {
        return find(REDUCE).orElse(Reduction.PCA);
    }

    public boolean isAuto(Option<?> option) {
        return values.isAuto(option);
    }

    /** Returns the options whose values need something that is among these. */
    public List<Option<?>> needing(Set<Option.Need> lacking) {
        return DECLARED.stream()
                .filter(option ->
                        !values.isDefault(option) && !Collections.disjoint(option.needs(isAuto(option)), lacking))
                .filter(option -> find(option).filter(OFF::contains).isEmpty())
                .toList();
    }

    /** Returns how a message that starts with an option and its value refers to them. */
    public String mention(Option<?> option) {
        return "Option '" + option.name() + (option.kind() == Option.Kind.FLAG ? "" : "=" + values.text(option)) + "'";
    }

    /** Returns what tells these settings from any others, however their values were written. */
    public String identity() {
        return values.changes(DECLARED).toString();
    }

    /** Returns every option as text, by name. */
    public Map<String, String> asMap() {
        Map<String, String> texts = new LinkedHashMap<>();
        DECLARED.forEach(option -> texts.put(option.name(), values.text(option)));
        return Collections.unmodifiableMap(texts);
    }

    private static <T> Option<T> declare(Option<T> option) {
        DECLARED.add(option);
        return option;
    }
}
