package org.shica.formats.internal.json;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shica.formats.internal.io.Failures;

/** A parsed JSON object. Asking for an entry that is missing or of another kind gives an error that names the file. */
public final class JsonObject {
    private final String name;
    private final Map<?, ?> entries;

    JsonObject(String name, Map<?, ?> entries) {
        this.name = name;
        this.entries = entries;
    }

    /** Returns the entries in order, as maps, lists, strings, booleans, numbers and nulls. */
    @SuppressWarnings("unchecked") // The keys of JSON are strings.
    public Map<String, @Nullable Object> map() {
        return (Map<String, @Nullable Object>) entries;
    }

    /** Returns whether there is an entry other than null. */
    public boolean has(String key) {
        return entries.get(key) != null;
    }

    /** Returns a string. */
    public String string(String key) {
        return get(key, String.class);
    }

    /** Returns a number; null reads as NaN. */
    public double number(String key) {
        return entries.containsKey(key) && !has(key)
                ? Double.NaN
                : get(key, Number.class).doubleValue();
    }

    /** Returns a whole number. */
    public long integer(String key) {
        return entries.get(key) instanceof Integer small ? small.longValue() : get(key, Long.class);
    }

    /** Returns a boolean. */
    public boolean bool(String key) {
        return get(key, Boolean.class);
    }

    /** Returns a nested object. */
    public JsonObject object(String key) {
        return new JsonObject(name, get(key, Map.class));
    }

    /** Returns a nested object of strings, in its order. */
    public Map<String, String> texts(String key) {
        JsonObject nested = object(key);
        Map<String, String> texts = new LinkedHashMap<>();
        nested.map().keySet().forEach(name -> texts.put(name, nested.string(name)));
        return texts;
    }

    /** Returns a list of strings. */
    public List<String> strings(String key) {
        return list(key).stream().map(item -> cast(key, item, String.class)).toList();
    }

    /** Returns a list of numbers; null reads as NaN. */
    public double[] numbers(String key) {
        return list(key).stream()
                .mapToDouble(item -> item == null
                        ? Double.NaN
                        : cast(key, item, Number.class).doubleValue())
                .toArray();
    }

    /** Returns a list of whole numbers. */
    public int[] integers(String key) {
        return list(key).stream()
                .mapToInt(item -> cast(key, item, Integer.class))
                .toArray();
    }

    /** Returns a list of objects. */
    public List<JsonObject> objects(String key) {
        return list(key).stream()
                .map(item -> new JsonObject(name, cast(key, item, Map.class)))
                .toList();
    }

    private List<?> list(String key) {
        return get(key, List.class);
    }

    private <T> T get(String key, Class<T> type) {
        return cast(key, entries.get(key), type);
    }

    private <T> T cast(String key, @Nullable Object value, Class<T> type) {
        if (value == null || !type.isInstance(value)) {
            throw Failures.damaged(name, "its entry \"" + key + "\" is missing or of the wrong kind");
        }
        return type.cast(value);
    }
}
