package org.shica.formats.internal.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.ChecksumInputStream;
import org.shica.formats.internal.io.ByteRange;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Failures;

/**
 * One file in a zip archive.
 *
 * @param stored its bytes as they lie in the archive
 * @param size its bytes once inflated
 */
public record ZipMember(Path archive, String name, ByteRange stored, boolean deflated, long size, long checksum) {
    private static final String NPY = ".npy";

    /** Returns whether the member is a NumPy array. */
    public boolean isArray() {
        return name.endsWith(NPY);
    }

    /** Returns the name by which NumPy knows the member. */
    public String key() {
        return isArray() ? name.substring(0, name.length() - NPY.length()) : name;
    }

    /** Returns the content, which can be read in place unless it is deflated. */
    public ByteStore content() {
        return deflated ? new CompressedBytes(stored.name(), size, this::checkedStream) : stored;
    }

    /** Returns the content after a check of its checksum. A deflated member is checked whenever it is inflated. */
    public ByteStore verifiedContent() {
        if (!deflated) {
            try (InputStream in = checkedStream()) {
                in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                throw Failures.damaged(stored.name(), "its checksum is wrong");
            }
        }
        return content();
    }

    private InputStream checkedStream() throws IOException {
        stored.open().close();
        InputStream bytes =
                Channels.newInputStream(Files.newByteChannel(archive).position(stored.start()));
        InputStream content = !deflated
                ? BoundedInputStream.builder()
                        .setInputStream(bytes)
                        .setMaxCount(size)
                        .get()
                : new InflaterInputStream(bytes, new Inflater(true), CompressedBytes.WINDOW) {
                    @Override
                    public void close() throws IOException {
                        inf.end();
                        super.close();
                    }
                };
        return ChecksumInputStream.builder()
                .setInputStream(content)
                .setChecksum(new CRC32())
                .setExpectedChecksumValue(checksum)
                .get();
    }
}
