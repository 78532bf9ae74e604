package org.shica.spark.internal.cluster;

import org.apache.spark.SparkEnv;
import org.shica.Backend;
import org.shica.internal.data.rows.Executors.Machine;

/** What does the arithmetic on an executor. */
final class ExecutorReport {
    private ExecutorReport() {}

    /** Describes this JVM. */
    static Machine here() {
        SparkEnv spark = SparkEnv.get();
        String backend = Backend.blas() + ", vector_bits " + Backend.vectorBits() + ", java "
                + System.getProperty("java.version") + ", host "
                + spark.blockManager().blockManagerId().host();
        return new Machine("executor " + spark.executorId(), backend, Backend.notes());
    }
}
