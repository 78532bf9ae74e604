package org.shica.cli.internal.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAccumulator;
import org.shica.internal.arithmetic.blas.NativeArray;

/**
 * The memory that this JVM takes from the meter's making on. The system's figure for the process would count the file
 * cache, and what the studies that were timed before have left with the allocator.
 */
final class MemoryMeter {
    private final ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

    /** Only the pools of long-lived objects have a threshold. The others are of a fixed size, and fill with garbage. */
    private final List<MemoryPoolMXBean> pools = ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
            .toList();

    private final LongAccumulator nativePeak = new LongAccumulator(Math::max, 0);
    private final long heldBefore;
    private final Map<Long, Long> allocatedBefore;

    MemoryMeter() {
        System.gc();
        pools.forEach(MemoryPoolMXBean::resetPeakUsage);
        sample();
        heldBefore = held();
        allocatedBefore = allocated();
    }

    /** Looks at native memory. Any thread may call it. */
    void sample() {
        nativePeak.accumulate(NativeArray.liveBytes());
    }

    /** Returns the peak of native memory, plus that of long-lived objects on the heap. */
    long peakBytes() {
        return Math.max(0, held() - heldBefore);
    }

    /** Returns what the threads that are still alive have taken from the heap. */
    long allocatedBytes() {
        return allocated().entrySet().stream()
                .mapToLong(thread -> Math.max(0, thread.getValue() - allocatedBefore.getOrDefault(thread.getKey(), 0L)))
                .sum();
    }

    private long held() {
        return nativePeak.get()
                + pools.stream()
                        .mapToLong(pool -> pool.getPeakUsage().getUsed())
                        .sum();
    }

    private Map<Long, Long> allocated() {
        Map<Long, Long> bytes = new HashMap<>();
        for (long id : threads.getAllThreadIds()) {
            bytes.put(id, threads.getThreadAllocatedBytes(id));
        }
        return bytes;
    }
}
