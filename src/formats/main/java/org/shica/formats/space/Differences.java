package org.shica.formats.space;

import java.util.Arrays;
import java.util.Optional;

/** Compares spaces, and puts the first difference in words. */
final class Differences {
    private Differences() {}

    static Optional<String> between(Space one, Space other) {
        if (one instanceof Space.Channels || other instanceof Space.Channels) {
            return Optional.empty();
        } else if (one.getClass() != other.getClass()) {
            return Optional.of("it holds " + kind(one) + ", not " + kind(other));
        } else if (one instanceof Space.Voxels a && other instanceof Space.Voxels b) {
            return voxels(a, b);
        } else if (one instanceof Space.Regions a && other instanceof Space.Regions b) {
            return voxels(a.voxels(), b.voxels())
                    .or(() -> unless(Arrays.equals(a.regionOfVoxel(), b.regionOfVoxel()), "its regions are others"));
        } else if (one instanceof Space.Hemispheres a && other instanceof Space.Hemispheres b) {
            return between(a.left(), b.left()).or(() -> between(a.right(), b.right()));
        } else if (one.count() != other.count()) {
            return Optional.of("it has " + one.count() + " " + kind(one) + ", not " + other.count());
        } else if (one instanceof Space.Cifti a && other instanceof Space.Cifti b) {
            return unless(
                    a.xml().equals(b.xml()) || locations(a).equals(locations(b)),
                    "its vertices, voxels or parcels are others");
        }
        String own = ((Space.Surface) one).structure();
        String wanted = ((Space.Surface) other).structure();
        return unless(own.isEmpty() || wanted.isEmpty() || own.equals(wanted), "it is " + own + ", not " + wanted);
    }

    private static Optional<String> voxels(Space.Voxels one, Space.Voxels other) {
        if (!Arrays.equals(one.shape(), other.shape())) {
            return Optional.of("its grid is " + shape(one) + ", not " + shape(other));
        } else if (!one.sameGrid(other)) {
            return Optional.of("both grids are " + shape(one) + ", but their affines place the voxels differently");
        }
        return unless(Arrays.equals(one.indices(), other.indices()), "its mask keeps other voxels");
    }

    /**
     * Writers order attributes and write decimals in their own ways. So each element becomes its sorted words, with
     * decimals to three places, and lists of indices keep their order.
     */
    private static String locations(Space.Cifti space) {
        StringBuilder canonical = new StringBuilder();
        for (String piece : space.xml().split("(?=<)|(?<=>)", -1)) {
            String[] words = piece.replaceAll("[<>]", "").strip().split("\\s+", -1);
            if (piece.startsWith("<")) {
                Arrays.sort(words);
            }
            for (String word : words) {
                boolean decimal = word.contains(".") && word.matches("[-+]?\\d*\\.\\d*(?<=\\d|\\d\\.)([eE][-+]?\\d+)?");
                canonical
                        .append(decimal ? thousandths(Double.parseDouble(word)) : word)
                        .append(word.isEmpty() ? "" : " ");
            }
        }
        return canonical.toString();
    }

    private static String thousandths(double value) {
        long rounded = Math.round(1000 * value);
        return rounded % 1000 == 0 ? Long.toString(rounded / 1000) : Double.toString(rounded / 1000.0);
    }

    private static String kind(Space space) {
        if (space instanceof Space.Regions) {
            return "an atlas's regions";
        } else if (space instanceof Space.Hemispheres) {
            return "both hemispheres";
        }
        return space instanceof Space.Voxels ? "voxels" : space instanceof Space.Cifti ? "CIFTI locations" : "vertices";
    }

    private static String shape(Space.Voxels voxels) {
        return voxels.shape()[0] + " x " + voxels.shape()[1] + " x " + voxels.shape()[2];
    }

    private static Optional<String> unless(boolean same, String difference) {
        return same ? Optional.empty() : Optional.of(difference);
    }
}
