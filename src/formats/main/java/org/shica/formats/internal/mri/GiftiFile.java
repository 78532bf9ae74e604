package org.shica.formats.internal.mri;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.io.LoadedBytes;
import org.shica.formats.internal.io.MemoryBytes;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.space.Space;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;

/** Reads GIFTI time series: one array for each frame, or one array of vertices by frames. */
public final class GiftiFile extends DefaultHandler {
    static final String STRUCTURE = "AnatomicalStructurePrimary";

    private final String file;
    private final @Nullable MemoryBytes values;
    private final StringBuilder text = new StringBuilder();
    private @Nullable GiftiArray first;
    private long frames;
    private boolean inData;
    private String key = "";
    private String structure = "";

    private GiftiFile(String file, @Nullable MemoryBytes values) {
        this.file = file;
        this.values = values;
    }

    /** Reads the description. The values are decoded whenever the recording is opened. */
    public static Recording read(Path path) {
        GiftiFile scan = parse(path, null);
        GiftiArray array = scan.first;
        if (array == null || scan.frames < 2) {
            throw new InvalidInputException(
                    path + " has no time axis: it holds " + scan.frames + " frames. Give a .func.gii time series.");
        }
        long size = Limits.product(
                path, array.vertices(), scan.frames, array.decodedType().width());
        CompressedBytes.ofFile(path).require(0, size / Limits.INFLATION);
        ByteStore store = LoadedBytes.of(path.toString(), size, () -> {
            MemoryBytes values = new MemoryBytes(path.toString());
            parse(path, values);
            return values;
        });
        Numbers numbers = new Numbers(store, array.decodedType(), array.order());
        Signal signal = array.frames() == 1 || array.byFrame()
                ? Signal.multiplexed(numbers, 0, array.vertices(), scan.frames)
                : Signal.byChannel(numbers, 0, array.vertices(), scan.frames);
        return Recording.of(StoredFormat.GIFTI, "vertices by frames", signal, Double.NaN)
                .withSpace(new Space.Surface(signal.channels(), scan.structure));
    }

    private static GiftiFile parse(Path path, @Nullable MemoryBytes values) {
        GiftiFile handler = new GiftiFile(path.toString(), values);
        try (InputStream in = CompressedBytes.stream(path)) {
            Xml.parse(path.toString(), "GIFTI", in, handler);
        } catch (IOException e) {
            throw Failures.reading(path, e);
        }
        return handler;
    }

    @Override
    public void startElement(String uri, String localName, String name, Attributes attributes) {
        text.setLength(0);
        inData = name.equals("Data");
        if (name.equals("DataArray")) {
            GiftiArray array = GiftiArray.of(file, attributes);
            if (first != null && (!array.equals(first) || array.frames() > 1)) {
                throw new InvalidInputException(file + " holds arrays that differ in length or type, so they are not"
                        + " the frames of one time series. Give a .func.gii file.");
            }
            first = array;
            frames += array.frames();
        }
    }

    @Override
    public void characters(char[] characters, int start, int length) {
        if (!inData) {
            Limits.atMost(file, text.length(), Limits.HEADER_BYTES, "or more characters in one element");
            text.append(characters, start, length);
        } else if (values != null) {
            Limits.requireHeap(file, 4L * text.length());
            text.append(characters, start, length);
        }
    }

    @Override
    public void endElement(String uri, String localName, String name) {
        if (name.equals("Name")) {
            key = text.toString().strip();
        } else if (name.equals("Value") && key.equals(STRUCTURE)) {
            structure = text.toString().strip();
        } else if (inData && values != null && first != null) {
            values.append(first.decode(file, text.toString()));
        }
        inData = false;
    }
}
