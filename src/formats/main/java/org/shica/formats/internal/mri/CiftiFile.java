package org.shica.formats.internal.mri;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.space.Space;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;

/** Reads CIFTI-2 time series, dense or parcellated: a NIfTI-2 matrix whose axes an XML extension describes. */
final class CiftiFile extends DefaultHandler {
    static final int EXTENSION_CODE = 32;
    static final String PARCELS = "CIFTI_INDEX_TYPE_PARCELS";
    private static final String MAP = "MatrixIndicesMap";

    private final StringBuilder brainMap = new StringBuilder();
    private final List<Channel> parcels = new ArrayList<>();
    private boolean inBrainMap;
    private boolean overTime;
    private long locations;
    private double samplingRate = Double.NaN;

    private CiftiFile() {}

    static Recording read(NiftiHeader header) {
        String file = header.store().name();
        CiftiFile axes = new CiftiFile();
        Xml.parse(file, "CIFTI", extension(header), axes);
        long[] shape = header.shape();
        if (!axes.overTime || axes.brainMap.isEmpty() || Limits.product(file, shape) != shape[4] * shape[5]) {
            throw new InvalidInputException(
                    file + " is not a CIFTI-2 time series. Give a .dtseries.nii or .ptseries.nii file.");
        } else if (axes.locations != shape[5]) {
            throw Failures.damaged(file, "it describes " + axes.locations + " brain locations and holds " + shape[5]);
        }
        Signal signal = Signal.byChannel(header.numbers(), header.dataStart(), shape[5], shape[4])
                .calibrated(header.calibration());
        return Recording.of(
                        StoredFormat.CIFTI,
                        (axes.parcels.isEmpty() ? "grayordinates" : "parcels") + " by frames",
                        signal,
                        axes.samplingRate)
                .withChannels(axes.parcels.size() == signal.channels() ? axes.parcels : List.of())
                .withSpace(new Space.Cifti(signal.channels(), axes.brainMap.toString()));
    }

    private static ByteArrayInputStream extension(NiftiHeader header) {
        String file = header.store().name();
        try (ByteReader reader = header.store().open()) {
            for (long at = header.version().extensions(); at + 8 <= header.dataStart(); ) {
                ByteBuffer lead = reader.read(at, 8, header.bytes().order());
                int size = Limits.atMost(file, lead.getInt(0) - 8L, Limits.HEADER_BYTES, "bytes in an extension");
                if (lead.getInt(4) == EXTENSION_CODE) {
                    header.store().require(at + 8, size);
                    byte[] xml = reader.bytes(at + 8, size);
                    while (size > 0 && xml[size - 1] == 0) {
                        size--;
                    }
                    return new ByteArrayInputStream(xml, 0, size);
                }
                at += 8 + size;
            }
        }
        throw Failures.damaged(file, "the XML that describes its axes is missing");
    }

    @Override
    public void startElement(String uri, String localName, String name, Attributes attributes) {
        if (name.equals(MAP)) {
            startAxis(attributes);
        }
        if (!inBrainMap) {
            return;
        } else if (name.equals("BrainModel")) {
            locations += Long.parseLong(attributes.getValue("IndexCount"));
        } else if (name.equals("Parcel")) {
            locations++;
            parcels.add(Channel.of(Objects.toString(attributes.getValue("Name")), "", ""));
        }
        brainMap.append('<').append(name);
        for (int i = 0; i < attributes.getLength(); i++) {
            brainMap.append(' ')
                    .append(attributes.getQName(i))
                    .append("=\"")
                    .append(Xml.escape(attributes.getValue(i)))
                    .append('"');
        }
        brainMap.append('>');
    }

    private void startAxis(Attributes attributes) {
        String axis = attributes.getValue("AppliesToMatrixDimension");
        String type = attributes.getValue("IndicesMapToDataType");
        inBrainMap = "1".equals(axis) && ("CIFTI_INDEX_TYPE_BRAIN_MODELS".equals(type) || PARCELS.equals(type));
        overTime |=
                "0".equals(axis) && ("CIFTI_INDEX_TYPE_SERIES".equals(type) || "CIFTI_INDEX_TYPE_SCALARS".equals(type));
        if ("SECOND".equals(attributes.getValue("SeriesUnit"))) {
            double step = Double.parseDouble(Objects.toString(attributes.getValue("SeriesStep"), "NaN"));
            double exponent = Double.parseDouble(Objects.toString(attributes.getValue("SeriesExponent"), "0"));
            samplingRate = 1 / (step * Math.pow(10, exponent));
        }
    }

    @Override
    public void characters(char[] text, int start, int length) {
        if (inBrainMap) {
            brainMap.append(Xml.escape(new String(text, start, length)));
        }
    }

    @Override
    public void endElement(String uri, String localName, String name) {
        if (inBrainMap) {
            brainMap.append("</").append(name).append('>');
            inBrainMap = !name.equals(MAP);
        }
    }
}
