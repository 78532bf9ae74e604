package org.shica.internal.backend;

import java.util.Optional;
import org.shica.internal.data.Presence;
import org.shica.internal.kernel.Kernels;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.moments.Moments;
import org.shica.internal.pass.FusedPass;
import org.shica.internal.pass.PassMeans;
import org.shica.internal.pass.Response;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.whitened.LocalData;
import org.shica.internal.whitened.ReducedData;

/** A back end's blocks as solvers see them. */
public final class RemoteData implements ReducedData {
    private final RemoteBlocks blocks;
    private final long samples;
    private final Moments moments;
    private int passes;

    public RemoteData(RemoteBlocks blocks, Reduced reduced, Stopwatch clock) {
        this.blocks = blocks;
        samples = reduced.samples();
        moments = new RemoteMoments(this, reduced, clock);
    }

    @Override
    public PassMeans run(Matrix operator, Response response) {
        double[] sums = sum(operator.data().length, (block, workers) -> {
            try (FusedPass pass =
                    new FusedPass(() -> block, block.rows(), block.samples(), Kernels.active(), workers)) {
                return pass.sums(operator, response);
            }
        });
        return PassMeans.of(sums, operator, samples);
    }

    double[] sum(long length, RemoteBlocks.Work work) {
        passes++;
        return blocks.sum(length, work);
    }

    @Override
    public long samples() {
        return samples;
    }

    @Override
    public Presence presence() {
        return Presence.complete(views(), samples());
    }

    @Override
    public Moments moments() {
        return moments;
    }

    @Override
    public double passes() {
        return passes;
    }

    @Override
    public String storage() {
        return "executors";
    }

    @Override
    public Optional<LocalData> local() {
        return Optional.empty();
    }
}
