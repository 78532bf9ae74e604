package org.shica.spark.internal.cluster;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.shica.Backend;

/**
 * What does the arithmetic on one executor.
 *
 * @param notes why any fast path is off there
 */
record ExecutorReport(String id, String backend, List<String> notes) implements Serializable {
    /** Describes this JVM. */
    static ExecutorReport here() {
        SparkEnv spark = SparkEnv.get();
        String backend = Backend.blas() + ", vector_bits " + Backend.vectorBits() + ", java "
                + System.getProperty("java.version") + ", host "
                + spark.blockManager().blockManagerId().host();
        return new ExecutorReport(spark.executorId(), backend, Backend.notes());
    }
}
