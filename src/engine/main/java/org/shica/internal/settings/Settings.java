package org.shica.internal.settings;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import org.shica.Density;
import org.shica.Eigensolver;
import org.shica.InvalidInputException;
import org.shica.Reduction;
import org.shica.Solver;
import org.shica.Standardization;

/** Checked options, kept as text so that the API, the command line and the saved model share one set of names. */
public final class Settings implements Serializable {
    /** The most components that a fit takes unless it is told otherwise. */
    public static final int DEFAULT_COMPONENT_LIMIT = 20;

    public static final Settings DEFAULTS = defaults();

    private static final long serialVersionUID = 1L;
    private static final String DEFAULT = "default";
    private static final String AUTO = "auto";

    private final Map<String, String> values;

    private Settings(Map<String, String> values) {
        this.values = Collections.unmodifiableMap(values);
    }

    private static Settings defaults() {
        Map<String, String> values = new LinkedHashMap<>();
        values.put("method", "ml");
        values.put("solver", "lbfgs");
        values.put("components", DEFAULT);
        values.put("reduce", "pca");
        values.put("standardize", "type");
        values.put("eigensolver", AUTO);
        values.put("density", "paper");
        values.put("shrinkage", "0");
        values.put("restarts", "0");
        values.put("bootstrap", "0");
        values.put("seed", "0");
        values.put("max-iterations", DEFAULT);
        values.put("tolerance", DEFAULT);
        values.put("allow-missing", "false");
        values.put("skip-bad-views", "false");
        return new Settings(values);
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
    public Settings with(String name, String value) {
        String text = value.strip().toLowerCase(Locale.ROOT);
        switch (name) {
            case "method" -> {}
            case "solver" -> requireOneOf(name, text, Solver.values());
            case "reduce" -> requireOneOf(name, text, Reduction.values());
            case "standardize" -> requireOneOf(name, text, Standardization.values());
            case "eigensolver" -> requireOneOf(name, text, Eigensolver.values());
            case "density" -> requireOneOf(name, text, Density.values());
            case "components" ->
                require(name, text, isWord(text, AUTO, DEFAULT) || isCount(text, 1), "a whole number from 1, or auto");
            case "shrinkage" ->
                require(name, text, isWord(text, AUTO) || isBetween(text, 0, 1), "a number from 0 to 1, or auto");
            case "restarts", "bootstrap" -> require(name, text, isCount(text, 0), "a whole number from 0");
            case "max-iterations" ->
                require(name, text, isWord(text, DEFAULT) || isCount(text, 1), "a whole number from 1");
            case "tolerance" ->
                require(name, text, isWord(text, DEFAULT) || isBetween(text, 1e-300, 1), "a number above 0, up to 1");
            case "seed" -> require(name, text, isWhole(text, Long.MIN_VALUE, Long.MAX_VALUE), "a whole number");
            case "allow-missing", "skip-bad-views" ->
                require(name, text, isWord(text, "true", "false"), "true or false");
            default ->
                throw new InvalidInputException("There is no option \"" + name + "\". The options are "
                        + String.join(", ", values.keySet()) + ".");
        }
        Map<String, String> changed = new LinkedHashMap<>(values);
        changed.put(name, text);
        return new Settings(changed);
    }

    public Map<String, String> asMap() {
        return values;
    }

    public String method() {
        return text("method");
    }

    public Solver solver() {
        return Solver.valueOf(constant("solver"));
    }

    public Reduction reduction() {
        return Reduction.valueOf(constant("reduce"));
    }

    public Standardization standardization() {
        return Standardization.valueOf(constant("standardize"));
    }

    public Eigensolver eigensolver() {
        return Eigensolver.valueOf(constant("eigensolver"));
    }

    public Density density() {
        return Density.valueOf(constant("density"));
    }

    /** Returns p, if it was given as a number. */
    public OptionalInt components() {
        String text = text("components");
        return isWord(text, AUTO, DEFAULT) ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(text));
    }

    public boolean autoComponents() {
        return text("components").equals(AUTO);
    }

    /** Returns the strength of the shrinkage, 0 while it is still to be chosen. */
    public double shrinkage() {
        return autoShrinkage() ? 0 : Double.parseDouble(text("shrinkage"));
    }

    public boolean autoShrinkage() {
        return text("shrinkage").equals(AUTO);
    }

    public int restarts() {
        return Integer.parseInt(text("restarts"));
    }

    public int bootstrap() {
        return Integer.parseInt(text("bootstrap"));
    }

    public long seed() {
        return Long.parseLong(text("seed"));
    }

    /** Returns the limit that was given, or else the solver's own. */
    public int maxIterations(int solverDefault) {
        String text = text("max-iterations");
        return text.equals(DEFAULT) ? solverDefault : Integer.parseInt(text);
    }

    /** Returns the tolerance that was given, or else the solver's own. */
    public double tolerance(double solverDefault) {
        String text = text("tolerance");
        return text.equals(DEFAULT) ? solverDefault : Double.parseDouble(text);
    }

    public boolean allowMissing() {
        return Boolean.parseBoolean(text("allow-missing"));
    }

    public boolean skipBadViews() {
        return Boolean.parseBoolean(text("skip-bad-views"));
    }

    private String text(String name) {
        return values.getOrDefault(name, DEFAULT);
    }

    private String constant(String name) {
        return text(name).toUpperCase(Locale.ROOT);
    }

    private static boolean isWord(String text, String... words) {
        return Arrays.asList(words).contains(text);
    }

    private static boolean isCount(String text, int least) {
        return isWhole(text, least, Integer.MAX_VALUE);
    }

    private static boolean isWhole(String text, long least, long most) {
        try {
            long value = Long.parseLong(text);
            return value >= least && value <= most;
        } catch (NumberFormatException notWhole) {
            return false;
        }
    }

    private static boolean isBetween(String text, double least, double most) {
        try {
            double value = Double.parseDouble(text);
            return value >= least && value <= most;
        } catch (NumberFormatException notANumber) {
            return false;
        }
    }

    private static void requireOneOf(String name, String text, Enum<?>[] constants) {
        String[] words = new String[constants.length];
        for (int k = 0; k < words.length; k++) {
            words[k] = constants[k].name().toLowerCase(Locale.ROOT);
        }
        require(name, text, isWord(text, words), "one of " + String.join(", ", List.of(words)));
    }

    private static void require(String name, String text, boolean valid, String expected) {
        if (!valid) {
            throw new InvalidInputException("--" + name + " cannot be \"" + text + "\". Give " + expected + ".");
        }
    }
}
