package org.shica.formats.internal.numpy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.StoredArray;

/** Finds the arrays in npy and npz files, and reads none of their values. */
public final class NumpyFile {
    /** Checking a larger archive would add a pass over it to every run. */
    private static final long MAX_VERIFIED_BYTES = 64 << 20;

    private NumpyFile() {}

    /** Returns the array of an npy file, gzipped or not. */
    public static StoredArray array(Path npy) {
        return NpyHeader.read(CompressedBytes.ofFile(npy)).array("");
    }

    /** Returns the numeric arrays of an npz file. */
    public static List<StoredArray> arrays(Path npz) {
        List<StoredArray> arrays = new ArrayList<>();
        List<NpyHeader> others = new ArrayList<>();
        List<ZipMember> members = ZipDirectory.read(npz);
        Limits.atMost(npz, members.stream().filter(ZipMember::isArray).count(), Limits.ARRAYS, "arrays");
        for (ZipMember member : members) {
            if (member.isArray()) {
                boolean small = member.stored().whole().size() <= MAX_VERIFIED_BYTES;
                NpyHeader header = NpyHeader.read(small ? member.verifiedContent() : member.content());
                if (header.numeric()) {
                    arrays.add(header.array(member.key()));
                } else {
                    others.add(header);
                }
            }
        }
        // With nothing else to offer, the refusal of the first array tells what is wrong with it.
        return arrays.isEmpty() && !others.isEmpty() ? List.of(others.get(0).array("")) : arrays;
    }
}
