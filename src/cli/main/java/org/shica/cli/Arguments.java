package org.shica.cli;

import java.util.Map;
import java.util.Optional;
import org.shica.Option;

/** The text of each declared option that was given, on a command line or in a call of the worker. */
record Arguments(Map<Option<?>, String> texts) {
    /** Returns an option's value, or else its default if it has one. */
    <T> Optional<T> find(Option<T> option) {
        return Optional.ofNullable(texts.get(option))
                .or(() -> Optional.of(option.defaultText()).filter(text -> !text.equals(Option.UNSET)))
                .map(option::parse);
    }

    <T> T get(Option<T> option) {
        return find(option).orElseThrow();
    }
}
