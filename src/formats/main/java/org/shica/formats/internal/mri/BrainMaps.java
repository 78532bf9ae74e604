package org.shica.formats.internal.mri;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.shica.formats.space.Space;

/** Writes maps, channels × components, in single precision for the viewers of volumes and surfaces. */
public final class BrainMaps {
    private static final short FLOAT32 = 16;
    private static final int DENSE_SCALAR = 3006;
    private static final int PARCELLATED_SCALAR = 3008;

    private BrainMaps() {}

    /** Writes a gzipped NIfTI image with a volume for each component, zero outside the mask. */
    public static void nifti(OutputStream file, Space.Voxels voxels, double[][] maps) throws IOException {
        int[] grid = voxels.shape();
        int[] shape = {grid[0], grid[1], grid[2], maps[0].length};
        NiftiVersion version = Arrays.stream(shape).allMatch(length -> length <= Short.MAX_VALUE)
                ? NiftiVersion.ONE
                : NiftiVersion.TWO;
        ByteBuffer header = header(version, shape, 0);
        putAffine(header, version, voxels);
        try (OutputStream out = new GZIPOutputStream(file, 1 << 16)) {
            write(out, header);
            ByteBuffer volume = floats(grid[0] * grid[1] * grid[2]);
            for (int component = 0; component < shape[3]; component++) {
                for (int c = 0; c < maps.length; c++) {
                    volume.putFloat(Float.BYTES * voxels.indices()[c], (float) maps[c][component]);
                }
                write(out, volume);
            }
        }
    }

    /** Returns whether the space consists of parcels. */
    public static boolean isParcellated(Space.Cifti space) {
        return space.xml().contains(CiftiFile.PARCELS);
    }

    /** Writes CIFTI-2 scalars, with a named map for each component. */
    public static void cifti(OutputStream out, Space.Cifti space, double[][] maps, List<String> names)
            throws IOException {
        StringBuilder xml = new StringBuilder("<CIFTI Version=\"2\"><Matrix><MatrixIndicesMap"
                + " AppliesToMatrixDimension=\"0\" IndicesMapToDataType=\"CIFTI_INDEX_TYPE_SCALARS\">");
        names.forEach(name -> xml.append("<NamedMap><MapName>").append(name).append("</MapName></NamedMap>"));
        byte[] text = xml.append("</MatrixIndicesMap>")
                .append(space.xml())
                .append("</Matrix></CIFTI>")
                .toString()
                .getBytes(UTF_8);
        int extension = (8 + text.length + 15) / 16 * 16;
        NiftiVersion version = NiftiVersion.TWO;
        ByteBuffer header = header(version, new int[] {1, 1, 1, 1, names.size(), maps.length}, extension);
        header.putInt(version.intent, isParcellated(space) ? PARCELLATED_SCALAR : DENSE_SCALAR);
        header.put(
                version.intent + 4,
                (isParcellated(space) ? "ConnParcelScalr" : "ConnDenseScalar").getBytes(ISO_8859_1));
        header.position(version.size)
                .putInt(1)
                .putInt(extension)
                .putInt(CiftiFile.EXTENSION_CODE)
                .put(text);
        write(out, header);
        for (double[] channel : maps) {
            ByteBuffer row = floats(channel.length);
            Arrays.stream(channel).forEach(value -> row.putFloat((float) value));
            write(out, row);
        }
    }

    /** Writes GIFTI, with a named array for each component. */
    public static void gifti(OutputStream out, Space.Surface space, double[][] maps, List<String> names)
            throws IOException {
        String structure =
                space.structure().isEmpty() ? "<MetaData/>" : metaData(GiftiFile.STRUCTURE, space.structure());
        out.write(("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<GIFTI Version=\"1.0\" NumberOfDataArrays=\""
                        + names.size() + "\">" + structure + "<LabelTable/>\n")
                .getBytes(UTF_8));
        for (int component = 0; component < names.size(); component++) {
            ByteBuffer values = floats(maps.length);
            for (double[] channel : maps) {
                values.putFloat((float) channel[component]);
            }
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (OutputStream zlib =
                    new DeflaterOutputStream(Base64.getEncoder().wrap(packed))) {
                write(zlib, values);
            }
            out.write(("<DataArray Intent=\"NIFTI_INTENT_NONE\" DataType=\"NIFTI_TYPE_FLOAT32\""
                            + " ArrayIndexingOrder=\"RowMajorOrder\" Dimensionality=\"1\" Dim0=\"" + maps.length
                            + "\" Encoding=\"GZipBase64Binary\" Endian=\"LittleEndian\" ExternalFileName=\"\""
                            + " ExternalFileOffset=\"0\">" + metaData("Name", names.get(component)) + "<Data>"
                            + packed.toString(UTF_8) + "</Data></DataArray>\n")
                    .getBytes(UTF_8));
        }
        out.write("</GIFTI>\n".getBytes(UTF_8));
    }

    private static String metaData(String name, String value) {
        return "<MetaData><MD><Name>" + name + "</Name><Value>" + Xml.escape(value) + "</Value></MD></MetaData>";
    }

    private static ByteBuffer header(NiftiVersion version, int[] shape, int extension) {
        ByteBuffer header =
                ByteBuffer.allocate(version.extensions() + extension).order(LITTLE_ENDIAN);
        header.putInt(0, version.size).put(version.magicAt, version.magic.getBytes(ISO_8859_1));
        header.putShort(version.datatype, FLOAT32).putShort(version.datatype + 2, (short) Float.SIZE);
        for (int i = 0; i < 8; i++) {
            int length = i == 0 ? shape.length : i <= shape.length ? shape[i - 1] : 1;
            if (version == NiftiVersion.ONE) {
                header.putShort(version.dim + 2 * i, (short) length);
            } else {
                header.putLong(version.dim + 8 * i, length);
            }
            putReal(header, version, version.pixdim, i, 1);
        }
        putReal(header, version, version.slope, 0, 1);
        return version == NiftiVersion.ONE
                ? header.putFloat(version.voxOffset, header.capacity())
                : header.putLong(version.voxOffset, header.capacity());
    }

    private static void putAffine(ByteBuffer header, NiftiVersion version, Space.Voxels voxels) {
        double[][] affine = voxels.affine();
        for (int axis = 0; axis < 3; axis++) {
            double size = Math.hypot(Math.hypot(affine[0][axis], affine[1][axis]), affine[2][axis]);
            putReal(header, version, version.pixdim, axis + 1, size);
        }
        for (int i = 0; i < 12; i++) {
            putReal(header, version, version.srow, i, affine[i / 4][i % 4]);
        }
        // In little-endian order a small code has the same first byte at either version's width.
        header.put(version.qformCode + (version == NiftiVersion.ONE ? 2 : 4), (byte) voxels.affineCode());
        header.put(version.units, (byte) voxels.unitCode());
    }

    private static void putReal(ByteBuffer header, NiftiVersion version, int field, int index, double value) {
        if (version == NiftiVersion.ONE) {
            header.putFloat(field + 4 * index, (float) value);
        } else {
            header.putDouble(field + 8 * index, value);
        }
    }

    private static void write(OutputStream out, ByteBuffer whole) throws IOException {
        out.write(whole.array(), whole.arrayOffset(), whole.capacity());
    }

    private static ByteBuffer floats(int count) {
        return ByteBuffer.allocate(Float.BYTES * count).order(LITTLE_ENDIAN);
    }
}
