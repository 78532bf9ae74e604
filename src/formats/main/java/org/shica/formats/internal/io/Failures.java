package org.shica.formats.internal.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.shica.CancelledException;
import org.shica.InvalidInputException;
import org.shica.ResourceException;
import org.shica.ShicaException;
import org.shica.internal.plan.Phrases;

/** Words the errors that all formats share. {@code file} is a path or the name of a part of a file. */
public final class Failures {
    private static final int MAX_LISTED = 12;
    private static final int MAX_QUOTED = 40;

    /** Users know a result by the name that it will have once it is committed. */
    private static final Pattern STAGING = Pattern.compile("\\.shica-staging-\\w+.new.");

    private Failures() {}

    /** Returns the error for a file that breaks its format's rules. */
    public static InvalidInputException damaged(Object file, String cause) {
        return new InvalidInputException(file + " is damaged: " + cause + ". Copy or export the file again.");
    }

    /** Returns the error for a file that ends too early. */
    public static InvalidInputException truncated(Object file, String cause) {
        return new InvalidInputException(file + " is truncated: " + cause + ". Copy or export the file again.");
    }

    /** Returns the error for a file that a library could not parse. */
    public static ShicaException unparsable(Object file, String format, Throwable failure) {
        if (failure instanceof ShicaException known) {
            return known;
        }
        if (Thread.currentThread().isInterrupted()) {
            return new CancelledException();
        }
        return new InvalidInputException(
                file + " cannot be read as " + format + ": it is truncated, damaged or of another kind ("
                        + reason(failure) + "). Copy or export the file again.",
                failure);
    }

    /** Translates a failure to read. */
    public static ShicaException reading(Object file, IOException failure) {
        if (interrupted(failure)) {
            return new CancelledException();
        } else if (failure instanceof NoSuchFileException) {
            return new InvalidInputException(file + " does not exist. Check the path.", failure);
        } else if (failure instanceof EOFException) {
            return truncated(file, "it ends before its data do");
        } else if (failure instanceof ZipException || reason(failure).startsWith("Checksum")) {
            return damaged(file, "it cannot be decompressed (" + reason(failure) + ")");
        }
        return new InvalidInputException(
                file + " cannot be read: " + reason(failure) + ". Check the path and its permissions.", failure);
    }

    /** Translates a failure to write. */
    public static ShicaException writing(Object file, IOException failure) {
        if (interrupted(failure)) {
            return new CancelledException();
        }
        return new ResourceException(
                STAGING.matcher(file.toString()).replaceFirst("") + " cannot be written: " + reason(failure)
                        + ". Choose a folder that you may write to, on a disk with room.",
                failure);
    }

    /** Translates a failure to write that a library has wrapped. */
    public static ShicaException writing(Object file, UncheckedIOException failure) {
        return writing(file, Objects.requireNonNull(failure.getCause()));
    }

    /** Joins the first few items, and counts the rest. */
    public static String list(List<?> items) {
        return Phrases.listed(items, MAX_LISTED);
    }

    /** Quotes text from a file, shortened and without control characters. */
    public static String quote(String text) {
        String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
        return '"' + shown.replaceAll("\\p{Cc}", "?") + '"';
    }

    private static boolean interrupted(IOException failure) {
        return failure instanceof ClosedByInterruptException || failure instanceof InterruptedIOException;
    }

    private static String reason(Throwable failure) {
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        } else if (failure instanceof NoSuchFileException) {
            return "no such file or folder";
        } else if (failure instanceof FileAlreadyExistsException inTheWay) {
            return inTheWay.getFile() + " is in the way";
        }
        String message = failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
        return Objects.requireNonNullElse(message, "no reason given").replaceAll("\\p{Cc}+", " ");
    }

    /** Words a time or a rate, to six digits. */
    public static String number(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString()
                : Double.toString(value);
    }
}
