package org.shica.formats.internal.signal;

import org.shica.ViewReader;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.io.MemoryBytes;

/** Copies a signal out of a compressed stream in one forward pass, and keeps nothing that lies between its values. */
final class SignalLoader {
    private SignalLoader() {}

    static ViewReader load(Signal signal, CompressedBytes store) {
        Limits.requireHeap(store.name(), signal.bytesWhileOpen());
        MemoryBytes memory = new MemoryBytes(store.name());
        try (CompressedBytes.Reader stream = store.open()) {
            if (signal.samplesAdjacent()) {
                copyChannels(signal, stream, memory);
            } else {
                copySamples(signal, stream, memory);
            }
            stream.verifyChecksum();
        }
        Numbers numbers = signal.numbers().in(memory);
        Signal packed = signal.samplesAdjacent()
                ? Signal.byChannel(numbers, 0, signal.channels(), signal.samples())
                : Signal.multiplexed(numbers, 0, signal.channels(), signal.samples());
        return new SignalReader(packed.calibrated(signal.calibration()), memory.openOnce());
    }

    private static void copyChannels(Signal signal, CompressedBytes.Reader stream, MemoryBytes memory) {
        int width = signal.numbers().width();
        for (long t = 0; t < signal.samples(); t += signal.blocks().remaining(t)) {
            long position = signal.blocks().position(t, width);
            long length = signal.blocks().remaining(t) * width;
            for (int c = 0; c < signal.channels(); c++) {
                stream.copy(position + signal.offsets()[c], length, memory, (c * signal.samples() + t) * width);
            }
        }
    }

    private static void copySamples(Signal signal, CompressedBytes.Reader stream, MemoryBytes memory) {
        long[] offsets = signal.offsets();
        long width = signal.numbers().width();
        for (long t = 0; t < signal.samples(); t++) {
            long position = signal.blocks().position(t, signal.sampleStride());
            for (int c = 0; c < offsets.length; ) {
                int end = c + 1;
                while (end < offsets.length && offsets[end] == offsets[end - 1] + width) {
                    end++;
                }
                stream.copy(position + offsets[c], (end - c) * width, memory, memory.size());
                c = end;
            }
        }
    }
}
