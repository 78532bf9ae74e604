package org.shica.formats.internal.mri;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.Objects;
import java.util.StringTokenizer;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.NumberType;
import org.xml.sax.Attributes;

/** What a GIFTI DataArray says about its values: one frame, or vertices by frames. */
record GiftiArray(NumberType type, ByteOrder order, long vertices, long frames, boolean byFrame, String encoding) {
    static GiftiArray of(String file, Attributes attributes) {
        String intent = text(attributes, "Intent");
        String encoding = text(attributes, "Encoding");
        int axes = Integer.parseInt(text(attributes, "Dimensionality"));
        if (intent.matches("NIFTI_INTENT_(POINTSET|TRIANGLE|LABEL|NODE_INDEX)") || axes > 2) {
            throw new InvalidInputException(
                    file
                            + " holds a mesh, labels or sparse data, not a time series on every vertex. Give a .func.gii file.");
        } else if (!encoding.matches("ASCII|(GZip)?Base64Binary")) {
            throw new InvalidInputException(file + " has the encoding " + Failures.quote(encoding)
                    + ". Save it with its data inside, as GZipBase64Binary.");
        }
        return new GiftiArray(
                NumberType.valueOf(text(attributes, "DataType").replace("NIFTI_TYPE_", "")),
                text(attributes, "Endian").equals("BigEndian") ? BIG_ENDIAN : LITTLE_ENDIAN,
                Long.parseLong(text(attributes, "Dim0")),
                axes == 2 ? Long.parseLong(text(attributes, "Dim1")) : 1,
                text(attributes, "ArrayIndexingOrder").equals("ColumnMajorOrder"),
                encoding);
    }

    /** Returns the type of the bytes that {@link #decode} returns. */
    NumberType decodedType() {
        return !encoding.equals("ASCII") ? type : type.integral() ? NumberType.INT32 : NumberType.FLOAT32;
    }

    int bytes(String file) {
        return Limits.atMost(
                file,
                Limits.product(file, vertices, frames, decodedType().width()),
                Limits.ARRAY_LENGTH,
                "bytes in one array");
    }

    ByteBuffer decode(String file, String data) {
        int size = bytes(file);
        if (size > (long) data.length() * Limits.INFLATION) {
            throw wrongLength(file);
        }
        Limits.requireHeap(file, 2L * size);
        ByteBuffer values =
                encoding.equals("ASCII") ? parse(file, data, size) : ByteBuffer.wrap(unpack(file, data, size));
        if (values.remaining() != size) {
            throw wrongLength(file);
        }
        return values;
    }

    private ByteBuffer parse(String file, String data, int size) {
        ByteBuffer values = ByteBuffer.allocate(size).order(order);
        for (StringTokenizer words = new StringTokenizer(data); words.hasMoreTokens(); ) {
            if (!values.hasRemaining()) {
                throw wrongLength(file);
            } else if (type.integral()) {
                values.putInt(Integer.parseInt(words.nextToken()));
            } else {
                values.putFloat(Float.parseFloat(words.nextToken().replace("nan", "NaN")));
            }
        }
        return values.flip();
    }

    /** Despite its name, the compressed encoding is zlib; a few writers do use gzip. */
    private byte[] unpack(String file, String data, int size) {
        byte[] bytes = Base64.getMimeDecoder().decode(data);
        if (!encoding.startsWith("GZip")) {
            return bytes;
        }
        InputStream packed = new ByteArrayInputStream(bytes);
        try (InputStream in =
                bytes.length > 0 && bytes[0] == 0x1f ? new GZIPInputStream(packed) : new InflaterInputStream(packed)) {
            return in.readNBytes(size + 1);
        } catch (IOException e) {
            throw Failures.reading(file, e);
        }
    }

    private static InvalidInputException wrongLength(String file) {
        return Failures.damaged(file, "an array does not hold as many values as it claims");
    }

    private static String text(Attributes attributes, String name) {
        return Objects.toString(attributes.getValue(name), "").strip();
    }
}
