package org.shica.internal.arithmetic.blas;

import java.util.Locale;

/** Turns a failure to load the native libraries into its cause and remedy. */
final class LoadFailure {
    private static final String MOVE_CACHE = " Point -Dorg.bytedeco.javacpp.cachedir=FOLDER at a folder that this user"
            + " can write to and run programs from.";

    private LoadFailure() {}

    static String explain(Throwable failure) {
        StringBuilder chain = new StringBuilder();
        Throwable root = failure;
        for (Throwable link = failure; link != null; link = link.getCause()) {
            chain.append(link).append('\n');
            root = link;
        }
        return "The native BLAS library did not load. "
                + diagnose(chain.toString().toLowerCase(Locale.ROOT)) + " The system said: " + root;
    }

    private static String diagnose(String messages) {
        if (messages.contains("glibc_") || messages.contains("glibcxx_")) {
            return "This system's C library is too old: the Linux natives need glibc 2.35. Use a newer system or"
                    + " container, such as Debian 12, Ubuntu 22.04 or RHEL 10.";
        }
        if (messages.contains("failed to map segment") || messages.contains("operation not permitted")) {
            return "Its cache folder is on a file system that forbids running programs (noexec)." + MOVE_CACHE;
        }
        if (messages.contains("ioexception")
                || messages.contains("filenotfoundexception")
                || messages.contains("permission denied")
                || messages.contains("read-only")
                || messages.contains("no space left")) {
            return "It could not be unpacked: its cache folder cannot be written, or is full." + MOVE_CACHE;
        }
        return "No natives for this platform (" + System.getProperty("os.name") + ", " + System.getProperty("os.arch")
                + ") were found. Build shica on this platform, or add the org.bytedeco:openblas and javacpp jars with"
                + " its classifier. On the module path, also pass --add-modules ALL-MODULE-PATH.";
    }
}
