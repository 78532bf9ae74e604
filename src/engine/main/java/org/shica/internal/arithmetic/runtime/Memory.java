package org.shica.internal.arithmetic.runtime;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import org.shica.ResourceException;
import org.shica.Resources;
import org.shica.internal.arithmetic.blas.NativeMatrix;

/** Decides what fits in memory, before anything is allocated. */
public final class Memory {
    /** Asking the system costs more than a small fit, so this much is taken on trust. */
    private static final long TRUSTED = 8L << 20;

    /** What the JVM, the natives and the tiles take beside the samples. */
    private static final long OVERHEAD = 256L << 20;

    private Memory() {}

    /** Returns whether this many bytes of samples may be held in native memory. */
    public static boolean holds(long bytes, Resources resources) {
        if (bytes <= TRUSTED) {
            return true;
        }
        long limit = resources.maxMemory().orElse(Long.MAX_VALUE);
        return bytes <= limit && bytes <= 0.8 * (available() - OVERHEAD);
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
