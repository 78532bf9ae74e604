package org.shica.formats.internal.mri;

/** Where each version of NIfTI keeps the fields of its header, in bytes. */
enum NiftiVersion {
    ONE(348, "n+1\0"),
    TWO(540, "n+2\0\r\n\032\n");

    final int size;
    final String magic;
    final int magicAt;
    final int datatype;
    final int dim;
    final int pixdim;
    final int voxOffset;
    final int slope;
    final int qformCode;
    final int quaternion;
    final int srow;
    final int units;
    final int intent;

    NiftiVersion(int size, String magic) {
        boolean one = magic.startsWith("n+1");
        this.size = size;
        this.magic = magic;
        magicAt = one ? 344 : 4;
        datatype = one ? 70 : 12;
        dim = one ? 40 : 16;
        pixdim = one ? 76 : 104;
        voxOffset = one ? 108 : 168;
        slope = one ? 112 : 176;
        qformCode = one ? 252 : 344;
        quaternion = one ? 256 : 352;
        srow = one ? 280 : 400;
        units = one ? 123 : 500;
        intent = one ? 68 : 504;
    }

    /** Returns where extensions start, after the four bytes that say whether there are any. */
    int extensions() {
        return size + 4;
    }
}
