package org.shica.perf.suite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.Npz;

/** What a function of the authors' package returned, and how long each call took. */
record PeerFit(double[][][] unmixing, double[][] noiseVariance, List<Double> seconds) {
    /** Runs the function on an npy file, unless a fit to the same bytes on as many threads was kept. */
    static PeerFit of(String function, Path views, Setup.Peer peer, int threads)
            throws IOException, InterruptedException {
        Path folder = Files.createDirectories(peer.keep().orElseGet(() -> views.resolveSibling("peer")));
        Path result = folder.resolve(function + "-" + checksum(views) + "-" + threads + ".npz");
        if (Files.exists(result)) {
            System.err.println("  " + function + ": reusing " + result);
        } else {
            peer.run(threads, "time_peer.py", function, views, result);
        }
        Map<String, NpyArray> arrays = Npz.read(result);
        return new PeerFit(
                Objects.requireNonNull(arrays.get("unmixing")).cube(),
                Objects.requireNonNull(arrays.get("noise_variance")).matrix(),
                Arrays.stream(Objects.requireNonNull(arrays.get("seconds")).values())
                        .boxed()
                        .toList());
    }

    private static String checksum(Path file) throws IOException {
        return Integer.toHexString(Arrays.hashCode(Files.readAllBytes(file)));
    }
}
