package org.shica.internal.plan;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Option;

/** The checked values that some options were given. Any other option has its default. Immutable. */
public final class OptionValues implements Serializable {
    public static final OptionValues NONE = new OptionValues(Map.of());

    private static final long serialVersionUID = 1L;

    /** The text is kept as it was written. There is no value for "auto". */
    private record Given(String text, @Nullable Object value) implements Serializable {}

    private final Map<String, Given> given;

    private OptionValues(Map<String, Given> given) {
        this.given = given;
    }

    /** Returns the option of a name, and refuses a name that none has. */
    public static Option<?> named(List<Option<?>> options, String name) {
        for (Option<?> option : options) {
            if (option.name().equals(name)) {
                return option;
            }
        }
        throw new InvalidInputException("There is no option \"" + name + "\". The options are "
                + options.stream().map(Option::name).collect(Collectors.joining(", ")) + ".");
    }

    /** Returns a copy with one option set from text. */
    public OptionValues withText(Option<?> option, String text) {
        return put(option, parse(option, text));
    }

    /** Returns a copy with one option set. */
    public <T> OptionValues with(Option<T> option, T value) {
        String text = Option.format(value);
        // An item of a list may hold a comma.
        return value instanceof List<?> items
                ? put(option, new Given(text, List.copyOf(items)))
                : withText(option, text);
    }

    /** Returns an option's value or default, and nothing if it has neither or is "auto". */
    @SuppressWarnings("unchecked")
    public <T> Optional<T> find(Option<T> option) {
        return Optional.ofNullable((T) of(option).value);
    }

    public boolean isAuto(Option<?> option) {
        return option.takesAuto() && text(option).equals(Option.AUTO);
    }

    public boolean isDefault(Option<?> option) {
        return Objects.equals(of(option).value, NONE.of(option).value) && isAuto(option) == NONE.isAuto(option);
    }

    public String text(Option<?> option) {
        return of(option).text;
    }

    /** Returns "name=value" for each of these options that is not at its default, however the value was written. */
    public List<String> changes(List<Option<?>> options) {
        return options.stream()
                .filter(option -> !isDefault(option))
                .map(option ->
                        option.name() + "=" + find(option).map(Option::format).orElse(text(option)))
                .toList();
    }

    private Given of(Option<?> option) {
        Given set = given.get(option.name());
        if (set != null) {
            return set;
        }
        return option.defaultText().equals(Option.UNSET)
                ? new Given(Option.UNSET, null)
                : parse(option, option.defaultText());
    }

    private OptionValues put(Option<?> option, Given value) {
        Map<String, Given> changed = new HashMap<>(given);
        changed.put(option.name(), value);
        return new OptionValues(changed);
    }

    private static Given parse(Option<?> option, String written) {
        boolean word = option.kind() == Option.Kind.WORD || option.kind() == Option.Kind.FLAG;
        String text = word ? written.strip().toLowerCase(Locale.ROOT) : written;
        boolean unset =
                word && text.equals(Option.UNSET) && option.defaultText().equals(Option.UNSET);
        return new Given(text, unset || (option.takesAuto() && text.equals(Option.AUTO)) ? null : option.parse(text));
    }
}
