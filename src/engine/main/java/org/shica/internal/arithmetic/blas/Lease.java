package org.shica.internal.arithmetic.blas;

import java.util.concurrent.atomic.AtomicInteger;

/** Counts the users of a resource, so that use after close, and close during use, are exceptions and not crashes. */
public final class Lease {
    private static final int CLOSED = -1;

    private final AtomicInteger users = new AtomicInteger();
    private final String subject;

    /** The subject starts the messages, and is a plural: "These views". */
    public Lease(String subject) {
        this.subject = subject;
    }

    /** Registers a user, who must call {@link #release}. */
    public void acquire() {
        int seen;
        do {
            seen = users.get();
            if (seen == CLOSED) {
                throw new IllegalStateException(subject + " are closed. Close them only after their last use.");
            }
        } while (!users.compareAndSet(seen, seen + 1));
    }

    public void release() {
        users.decrementAndGet();
    }

    /** Closes the resource, and returns whether this call did so and must free it. */
    public boolean close() {
        int seen = users.compareAndExchange(0, CLOSED);
        if (seen > 0) {
            throw new IllegalStateException(subject + " are still in use. Close them when the work has ended.");
        }
        return seen == 0;
    }
}
