package org.shica.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into cancellation, and keeps the JVM alive while the command removes its partial files. */
final class Interruption {
    private static final long PATIENCE_SECONDS = 5;
    private static final CountDownLatch FINISHED = new CountDownLatch(1);
    private static volatile boolean requested;

    private Interruption() {}

    static void watch() {
        Runtime.getRuntime().addShutdownHook(new Thread(Interruption::cancelAndWait, "shica-interruption"));
    }

    static boolean requested() {
        return requested;
    }

    static void finished() {
        FINISHED.countDown();
    }

    private static void cancelAndWait() {
        requested = true;
        try {
            FINISHED.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException impatient) {
            Thread.currentThread().interrupt();
        }
    }
}
