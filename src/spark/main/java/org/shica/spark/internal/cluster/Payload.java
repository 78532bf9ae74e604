package org.shica.spark.internal.cluster;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import org.shica.InvalidInputException;

/**
 * A value on its way between JVMs, or the bad input that prevented it. It travels as bytes, since Kryo, which many
 * clusters use, cannot write records or immutable lists.
 */
public final class Payload<T> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] bytes;

    private Payload(Object content) {
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(buffer)) {
            out.writeObject(content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        bytes = buffer.toByteArray();
    }

    public static <T> Payload<T> of(T value) {
        return new Payload<>(value);
    }

    /** Keeps bad input for whoever opens the payload. As a failed task, Spark would retry it and bury its message. */
    static <T> Payload<T> attempt(Supplier<T> work) {
        try {
            return of(work.get());
        } catch (InvalidInputException bad) {
            return new Payload<>(new InvalidInputException(String.valueOf(bad.getMessage())));
        }
    }

    int size() {
        return bytes.length;
    }

    @SuppressWarnings("unchecked") // The factories take nothing but a T.
    public T open() {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            Object content = in.readObject();
            if (content instanceof InvalidInputException bad) {
                throw new InvalidInputException(String.valueOf(bad.getMessage()), bad);
            }
            return (T) content;
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("The driver and the executors must run the same build of shica", e);
        }
    }
}
