package org.shica.formats.internal.numpy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.ByteRange;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.FileBytes;
import org.shica.formats.internal.io.Limits;

/** Lists a zip archive. The JDK's ZipFile does not tell where a member starts, which reading it in place needs. */
public final class ZipDirectory {
    private ZipDirectory() {}

    /** Returns the members in the archive's order. */
    public static List<ZipMember> read(Path archive) {
        FileBytes file = new FileBytes(archive);
        file.open().close();
        List<ZipMember> members = new ArrayList<>();
        try (ZipFile zip = ZipFile.builder().setPath(archive).get()) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                boolean deflated = entry.getMethod() == ZipEntry.DEFLATED;
                String name = archive + " (" + entry.getName() + ")";
                if ((!deflated && entry.getMethod() != ZipEntry.STORED)
                        || entry.getGeneralPurposeBit().usesEncryption()) {
                    throw new InvalidInputException(archive + " is encrypted, or compressed in a way that NumPy does"
                            + " not use. Save it with numpy.savez.");
                } else if (entry.getSize() > entry.getCompressedSize() * (deflated ? Limits.INFLATION : 1)) {
                    throw Failures.damaged(
                            name, "it claims " + entry.getSize() + " bytes, more than the archive can hold");
                }
                ByteRange stored = new ByteRange(name, file, entry.getDataOffset(), entry.getCompressedSize());
                members.add(new ZipMember(archive, entry.getName(), stored, deflated, entry.getSize(), entry.getCrc()));
            }
        } catch (IOException | RuntimeException e) {
            throw Failures.unparsable(archive, "an npz file", e);
        }
        return members;
    }
}
