package org.shica.internal.fit.backend;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.shica.Resources;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.rows.Executors;

/** A cluster within the test's JVM. All work and every result is serialised, and the blocks are of unequal lengths. */
final class CopyingScheduler implements Scheduler {
    /** Of each stack that was made, whether it was in single precision. */
    final List<Boolean> stacks = new ArrayList<>();

    int openStacks;

    @Override
    public <T> List<T> each(List<Task<T>> tasks) {
        return tasks.stream().map(task -> sent(sent(task).run(workers()))).toList();
    }

    @Override
    public RemoteBlocks stack(List<Band> bands, long samples, boolean single) {
        int rows = bands.stream().mapToInt(Band::height).sum();
        long[] cuts = {0, samples / 7, samples / 2 / TileBlock.TILE_SAMPLES * TileBlock.TILE_SAMPLES, samples};
        TreeMap<Long, TileBlock> blocks = new TreeMap<>();
        for (int k = 1; k < cuts.length; k++) {
            cuts[k] = Math.max(cuts[k], cuts[k - 1] + 1);
            blocks.put(cuts[k - 1], TileBlock.zeros(rows, (int) (cuts[k] - cuts[k - 1]), single));
        }
        for (int i = 0, row = 0; i < bands.size(); row += bands.get(i++).height()) {
            try (Owner owner = new Owner()) {
                Samples source = sent(bands.get(i)).source().open(owner, workers());
                for (long first : blocks.keySet()) {
                    blocks.get(first).fill(row, bands.get(i).height(), source, first);
                }
            }
        }
        stacks.add(single);
        openStacks++;
        return new RemoteBlocks() {
            @Override
            public <T> T reduce(long from, long to, long size, Work<T> work, Merge<T> merge) {
                return blocks.subMap(blocks.floorKey(from), to).entrySet().stream()
                        .map(block -> sent(sent(work)
                                .apply(block.getKey(), block.getValue().parts().iterator(), workers())))
                        .reduce(sent(merge))
                        .orElseThrow();
            }

            @Override
            public void close() {
                openStacks--;
            }
        };
    }

    @Override
    public List<Executors.Machine> machines() {
        return List.of(new Executors.Machine("executor 0", "a copy", List.of()));
    }

    private static Workers workers() {
        return new Workers(Resources.defaults().threads(1));
    }

    @SuppressWarnings("unchecked") // What is read is what was written.
    private static <T> T sent(T value) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(value);
            }
            return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new AssertionError("This cannot be sent to another machine", e);
        }
    }
}
