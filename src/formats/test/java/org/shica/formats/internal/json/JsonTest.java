package org.shica.formats.internal.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.InvalidInputException;

class JsonTest {
    @Test
    void valuesSurviveAndNonFiniteNumbersBecomeNull() {
        double[] numbers = {0.1 + 0.2, 1e-300, Double.NEGATIVE_INFINITY};
        String text = Json.text(Json.object(
                "n",
                Optional.of(5_000_000_000L),
                "nan",
                Double.NaN,
                "x",
                numbers,
                "inner",
                Json.object("names", List.of("a\"\n\u00e9"))));
        JsonObject read = Json.parse(text, "test");
        assertThat(text).contains("\"n\": 5000000000", "\"nan\": null");
        assertThat(read.map().keySet()).containsExactly("n", "nan", "x", "inner");
        assertThat(read.numbers("x")).containsExactly(0.1 + 0.2, 1e-300, Double.NaN);
        assertThat(read.object("inner").strings("names")).containsExactly("a\"\n\u00e9");
        assertThatThrownBy(() -> read.string("n")).hasMessageContainingAll("test", "\"n\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{\"a\": [1,", "{\"a\": 1} x", "null"})
    void brokenTextIsRefused(String text) {
        assertThatThrownBy(() -> Json.parse(text, "test")).isInstanceOf(InvalidInputException.class);
    }
}
