package org.shica;

import java.io.File;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one declaration of an option: its name, type, default, check and help, and what it needs. The Java API, the
 * command line, Spark and Python all take their options from such declarations. Immutable.
 *
 * <p>Messages refer to an option as {@code option 'components=auto'}, whoever the caller is. {@link #asFlags} respells
 * that for a command line.
 *
 * @param <T> the type of its value
 */
public final class Option<T> {
    /** The word for a number that the engine is to choose. */
    public static final String AUTO = "auto";

    /** The word that stands for no value. */
    public static final String UNSET = "default";

    private static final Pattern MENTION = Pattern.compile("\\b[Oo]ption '([a-z][a-z-]*)(=[^']*)?'");

    /** How a value is written. */
    public enum Kind {
        /** True or false; on a command line, there or not. */
        FLAG,
        /** A number or a word, in any case of letters. */
        WORD,
        /** Any text. */
        TEXT,
        /** Texts with commas between them. */
        LIST,
        /** A file's path. */
        FILE
    }

    /** What a value other than the default may need. A method offers some of these, and a back end may lack some. */
    public enum Need {
        /** ShICA-ML's search of the likelihood. */
        LIKELIHOOD_SEARCH,
        /** A model of each view's noise. */
        NOISE_MODEL,
        /** Maps that are the inverses of the unmixing matrices, under a model of the noise. */
        INVERSE_MAPS,
        /** The shared reduction. */
        SHARED_REDUCTION,
        /** The shared reduction, with a tie that the method leaves open. */
        FREE_TIE,
        /** Sums that leave missing samples out. */
        MISSING_SAMPLES,
        /** The recordings themselves, in the order of time, and not only their covariance or a table of their samples. */
        RECORDINGS
    }

    /** The parser gives null, or throws an {@link IllegalArgumentException}, for text that is not as expected. */
    private record Syntax<T>(Kind kind, String label, String expected, Function<String, @Nullable T> parser) {}

    private final String name;
    private final String help;
    private final Syntax<T> syntax;
    private final String usual;
    private final Set<Need> needs;

    /** Null unless the option takes "auto". */
    private final @Nullable Set<Need> autoNeeds;

    private Option(
            String name, String help, Syntax<T> syntax, String usual, Set<Need> needs, @Nullable Set<Need> autoNeeds) {
        this.name = name;
        this.help = help;
        this.syntax = syntax;
        this.usual = usual;
        this.needs = needs;
        this.autoNeeds = autoNeeds;
    }

    /**
     * Declares an option without a default. Its values must be serializable.
     *
     * @param label stands for the value in a help text, as "N" or "pca|srm"
     * @param expected completes the sentence "Give …"
     * @param parser gives null, or throws an {@link IllegalArgumentException}, for text that is not as expected
     */
    public static <T> Option<T> of(
            String name, Kind kind, String label, String expected, Function<String, @Nullable T> parser, String help) {
        return new Option<>(name, help, new Syntax<>(kind, label, expected, parser), UNSET, Set.of(), null);
    }

    /** Declares a flag that is off by default. */
    public static Option<Boolean> flag(String name, String help) {
        Map<String, Boolean> words = Map.of("true", true, "false", false);
        return Option.<Boolean>of(name, Kind.FLAG, "", "true or false", words::get, help)
                .byDefault(false);
    }

    /** Declares a choice among an enum's constants, written in lower case and with hyphens. */
    public static <E extends Enum<E>> Option<E> choice(String name, Class<E> type, String help) {
        Map<String, E> words = new LinkedHashMap<>();
        for (E constant : type.getEnumConstants()) {
            words.put(format(constant), constant);
        }
        String expected = "one of " + String.join(", ", words.keySet());
        return of(name, Kind.WORD, String.join("|", words.keySet()), expected, words::get, help);
    }

    /** Declares a whole number within bounds. */
    public static Option<Integer> count(String name, int min, int max, String help) {
        String expected = "a whole number from " + min + (max < Integer.MAX_VALUE ? " to " + max : "");
        return of(name, Kind.WORD, "N", expected, text -> within(Integer.valueOf(text), min, max), help);
    }

    /** Declares a number within bounds, which {@code expected} puts in words. */
    public static Option<Double> number(String name, double min, double max, String expected, String help) {
        return of(name, Kind.WORD, "X", expected, text -> within(Double.valueOf(text), min, max), help);
    }

    /** Declares a rate, a time or a length, in the unit that {@code label} names. */
    public static Option<Double> positive(String name, String label, String help) {
        return of(name, Kind.WORD, label, "a number above 0", text -> within(Double.valueOf(text), 1e-9, 1e9), help);
    }

    /** Declares any text. */
    public static Option<String> text(String name, String label, String help) {
        return of(name, Kind.TEXT, label, "text", text -> text, help);
    }

    /** Declares a list of texts. */
    public static Option<List<String>> list(String name, String label, String help) {
        return of(name, Kind.LIST, label, "a list", text -> List.of(text.split(",")), help);
    }

    /** Declares a file, which need not exist yet. */
    public static Option<File> file(String name, String help) {
        return of(name, Kind.FILE, "FILE", "a file", File::new, help);
    }

    /** Returns a message with each option that it mentions spelled as a flag, as in {@code --components auto}. */
    public static String asFlags(String message) {
        return MENTION.matcher(message)
                .replaceAll(found -> "--$1"
                        + (found.group(2) == null
                                ? ""
                                : " " + Matcher.quoteReplacement(found.group(2).substring(1))));
    }

    /** Returns a value as {@link #parse} takes it. */
    public static String format(Object value) {
        if (value instanceof Enum<?> constant) {
            return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
        return value instanceof List<?> items
                ? items.stream().map(Option::format).collect(Collectors.joining(","))
                : value.toString();
    }

    /** Returns a copy with a default: a value, or its text. */
    public Option<T> byDefault(Object value) {
        return new Option<>(name, help, syntax, format(value), needs, autoNeeds);
    }

    /** Returns a copy whose values, but for the default, need these. */
    public Option<T> needing(Need... needed) {
        return new Option<>(name, help, syntax, usual, Set.of(needed), autoNeeds);
    }

    /** Returns a copy that also takes "auto", which needs these as well. */
    public Option<T> orAuto(Need... needed) {
        Syntax<T> wider =
                new Syntax<>(syntax.kind, syntax.label + "|auto", syntax.expected + ", or auto", syntax.parser);
        return new Option<>(name, help, wider, usual, needs, Set.of(needed));
    }

    /** Returns the name, without hyphens in front. */
    public String name() {
        return name;
    }

    /** Returns how a value is written. */
    public Kind kind() {
        return syntax.kind;
    }

    /** Returns what stands for the value in a help text. */
    public String label() {
        return syntax.label;
    }

    /** Returns a sentence or two on what it does, with its default. */
    public String help() {
        return usual.equals(UNSET) || kind() == Kind.FLAG ? help : help + " Default: " + usual + ".";
    }

    /** Returns the default as text, or {@link #UNSET}. */
    public String defaultText() {
        return usual;
    }

    /** Returns what a value other than the default needs, if it is "auto" and if it is not. */
    public Set<Need> needs(boolean auto) {
        Set<Need> all = EnumSet.noneOf(Need.class);
        all.addAll(needs);
        all.addAll(auto && autoNeeds != null ? autoNeeds : Set.of());
        return all;
    }

    /** Returns whether it takes "auto" in place of a value. */
    public boolean takesAuto() {
        return autoNeeds != null;
    }

    /**
     * Returns the value that a text stands for.
     *
     * @throws InvalidInputException if there is none
     */
    public T parse(String text) {
        T value;
        try {
            value = syntax.parser.apply(text);
        } catch (IllegalArgumentException notOfThisType) {
            value = null;
        }
        if (value == null) {
            throw new InvalidInputException(
                    "Option '" + name + "' cannot be \"" + text + "\". Give " + syntax.expected + ".");
        }
        return value;
    }

    /** Returns how messages refer to it. */
    @Override
    public String toString() {
        return "option '" + name + "'";
    }

    private static <N extends Number> @Nullable N within(N value, double min, double max) {
        return value.doubleValue() >= min && value.doubleValue() <= max ? value : null;
    }
}
