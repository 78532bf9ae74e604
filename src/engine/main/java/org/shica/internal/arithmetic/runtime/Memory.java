package org.shica.internal.arithmetic.runtime;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.shica.ResourceException;
import org.shica.Resources;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.blas.NativeMatrix;

/** The budget of native memory for one piece of work, and refusals of what cannot fit at all. Thread-safe. */
public final class Memory {
    /** For small workspaces that are freed at once. */
    public static final Memory UNLIMITED = new Memory(Resources.defaults(), Long.MAX_VALUE);

    /** Asking the system costs more than a small fit, so this much is taken on trust. */
    private static final long TRUSTED = 8L << 20;

    /** What the JVM, the natives and the tiles take beside the samples. */
    private static final long OVERHEAD = 256L << 20;

    private final Resources resources;
    private final AtomicLong used = new AtomicLong();

    /** Negative until the system has been asked. */
    private volatile long limit;

    public Memory(Resources resources) {
        this(resources, -1);
    }

    private Memory(Resources resources, long limit) {
        this.resources = resources;
        this.limit = limit;
    }

    /** Returns whether so many more bytes are within the budget: the user's limit, or most of the free memory. */
    public boolean admits(long bytes) {
        if (used.get() + bytes <= TRUSTED) {
            return true;
        }
        if (limit < 0) {
            limit = Math.min(
                    resources.maxMemory().orElse(Long.MAX_VALUE),
                    used.get() + (long) Math.max(0, 0.8 * (available() - OVERHEAD)));
        }
        return used.get() + bytes <= limit;
    }

    /** Returns whether so many of these views may be open at once. What they hold may be on the heap. */
    public boolean admitsOpen(List<? extends ViewSource> views, int atOnce) {
        long held = views.stream()
                .map(ViewSource::bytesWhileOpen)
                .sorted(Comparator.reverseOrder())
                .limit(atOnce)
                .mapToLong(Long::longValue)
                .sum();
        return held == 0 || (2 * held < Runtime.getRuntime().maxMemory() && admits(2 * held));
    }

    void count(long bytes) {
        used.addAndGet(bytes);
    }

    Path scratch() {
        return resources.scratch();
    }

    /** Refuses work that needs more heap, or more memory in all, than there is. */
    public static void require(long heapBytes, long nativeBytes, String work, String remedy) {
        if (heapBytes + nativeBytes <= TRUSTED) {
            return;
        }
        long heap = Runtime.getRuntime().maxMemory();
        if (heapBytes > 0.9 * heap) {
            throw shortage(work, heapBytes, "Java heap", heap, "Raise -Xmx, or " + remedy);
        }
        long available = available();
        if (heapBytes + nativeBytes > available) {
            throw shortage(work, heapBytes + nativeBytes, "memory", available, "Free some, or " + remedy);
        }
    }

    private static ResourceException shortage(String work, long needed, String what, long there, String remedy) {
        return new ResourceException(
                work + " needs " + (needed >> 20) + " MB of " + what + ", and there are " + (there >> 20) + " MB. "
                        + remedy + ".",
                null);
    }

    /** The bean knows a container's limit. Its free memory leaves out the file cache, which Linux gives back. */
    private static long available() {
        long total = Long.MAX_VALUE;
        if (ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system) {
            total = system.getTotalMemorySize();
        }
        long ours = NativeMatrix.liveBytes() + Runtime.getRuntime().totalMemory();
        return Math.min(total - ours, availableOnLinux());
    }

    private static long availableOnLinux() {
        try {
            for (String line : Files.readAllLines(Path.of("/proc/meminfo"))) {
                if (line.startsWith("MemAvailable:")) {
                    return 1024 * Long.parseLong(line.replaceAll("\\D", ""));
                }
            }
            return Long.MAX_VALUE;
        } catch (IOException | NumberFormatException notLinux) {
            return Long.MAX_VALUE;
        }
    }
}
