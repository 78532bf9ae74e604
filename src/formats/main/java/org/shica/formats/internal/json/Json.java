package org.shica.formats.internal.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.FileBytes;
import org.shica.formats.internal.io.Limits;

/** JSON to and from maps, lists, arrays and plain values. A number that is not finite is written as null. */
public final class Json {
    private static final JSON JSON_JR =
            JSON.std.with(JSON.Feature.WRITE_NULL_PROPERTIES).without(JSON.Feature.USE_DEFERRED_MAPS);

    private Json() {}

    /** Returns a map that keeps its order and can be added to, from keys and values in turn. Optionals are opened. */
    public static Map<String, @Nullable Object> object(@Nullable Object... keysAndValues) {
        if (keysAndValues.length % 2 != 0) {
            throw new IllegalArgumentException("Every key needs a value.");
        }
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            Object value = keysAndValues[i + 1];
            object.put(
                    String.valueOf(keysAndValues[i]),
                    value instanceof Optional<?> optional ? optional.orElse(null) : value);
        }
        return object;
    }

    /** Returns indented JSON that ends with a line break. */
    public static String text(@Nullable Object value) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = JSON_JR.getStreamingFactory().createGenerator(text)) {
            Separators separators = new Separators().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
            out.setPrettyPrinter(
                    new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n")));
            JSON_JR.write(value, new JsonGeneratorDelegate(out, false) {
                @Override
                public void writeNumber(double number) throws IOException {
                    delegate.writeNumber(Double.isFinite(number) ? Double.toString(number) : null);
                }

                @Override
                public void writeArray(double[] numbers, int from, int length) throws IOException {
                    JSON_JR.write(
                            Arrays.stream(numbers, from, from + length).boxed().toList(), this);
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text + "\n";
    }

    /** Creates or replaces a file, in UTF-8. */
    public static void write(Path file, @Nullable Object value) {
        try {
            Files.writeString(file, text(value));
        } catch (IOException e) {
            throw Failures.writing(file, e);
        }
    }

    /** Reads a file that holds one object. */
    public static JsonObject read(Path file) {
        Limits.atMost(file, new FileBytes(file).size(), Limits.HEADER_BYTES, "bytes");
        try {
            return parse(Files.readString(file), file.toString());
        } catch (IOException e) {
            throw Failures.reading(file, e);
        }
    }

    /** Parses one object. Messages refer to the text by {@code name}. */
    public static JsonObject parse(String text, String name) {
        try (JsonParser in = JSON_JR.createParser(text)) {
            Map<String, Object> entries = JSON_JR.mapFrom(in);
            if (entries == null || in.nextToken() != null) {
                throw Failures.damaged(name, "it is not one JSON object");
            }
            return new JsonObject(name, entries);
        } catch (JsonProcessingException e) {
            throw Failures.damaged(name, "it is not valid JSON (" + e.getOriginalMessage() + ")");
        } catch (IOException e) {
            throw Failures.reading(name, e);
        }
    }
}
