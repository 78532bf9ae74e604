package org.shica.study.region;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;
import org.shica.Diagnostics;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.Region;
import org.shica.RegionFit;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.ShicaException;
import org.shica.Views;
import org.shica.formats.MapFile;
import org.shica.formats.ModelFile;
import org.shica.formats.OutputFolder;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.ViewDescription;
import org.shica.formats.internal.mri.NiftiFile;
import org.shica.formats.internal.region.Atlas;
import org.shica.formats.internal.region.Mask;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.text.TableWriter;
import org.shica.formats.space.Space;
import org.shica.study.report.internal.fit.ComponentSummary;

/** What {@code shica fit --each-region} does: a model for each label of an atlas, a table of them, and an image. */
public final class AtlasFits {
    /** The table's name in the folder of results. */
    public static final String TABLE = "regions.tsv";

    private static final String IMAGE = "agreement";
    private static final String MODELS = "regions";

    private final Study study;
    private final Space.Voxels voxels;
    private final List<Region> regions = new ArrayList<>();
    private final List<Integer> labels = new ArrayList<>();
    private final ReadWarnings remarks = new ReadWarnings();

    /**
     * One row of the table.
     *
     * @param components none if the fit failed
     * @param agreement as {@link RegionFit#agreement}
     * @param warnings the codes of the fit's warnings
     */
    public record Row(
            int label,
            String name,
            int voxels,
            List<ComponentQuality> components,
            double agreement,
            List<Finding.Code> warnings,
            Optional<String> error) {
        /** Sums a fit up. */
        public static Row of(int label, RegionFit fit) {
            Optional<Diagnostics> found = fit.model().map(SharedModel::diagnostics);
            return new Row(
                    label,
                    fit.region().name(),
                    fit.region().channels().length,
                    found.map(Diagnostics::componentQuality).orElse(List.of()),
                    fit.agreement(),
                    fit.model().stream()
                            .flatMap(model -> new ComponentSummary(model).findings().stream())
                            .filter(finding -> finding.severity() == Finding.Severity.WARNING)
                            .map(Finding::code)
                            .distinct()
                            .toList(),
                    fit.failure().map(ShicaException::getMessage));
        }

        /** Returns the least p-value among the components, or NaN. */
        public double pValue() {
            return components.stream()
                    .mapToDouble(ComponentQuality::pValue)
                    .filter(Double::isFinite)
                    .min()
                    .orElse(Double.NaN);
        }

        /** Returns the number of shared components. */
        public long shared() {
            return components.stream().filter(ComponentQuality::shared).count();
        }

        /** Returns the number of sound components. */
        public long sound() {
            return components.stream()
                    .filter(one -> one.verdict() == ComponentQuality.Verdict.SOUND)
                    .count();
        }
    }

    /** Takes a study of volumes that share their voxels, and an atlas on their grid. */
    public AtlasFits(Study study, Path atlas) {
        this.study = study;
        voxels = commonVoxels(study.descriptions());
        Space.Regions inside = Atlas.read(atlas, remarks)
                .within(new Mask("the recordings", voxels), remarks)
                .regions();
        int[] indices = inside.voxels().indices();
        List<IntStream.Builder> members =
                inside.names().stream().map(name -> IntStream.builder()).toList();
        for (int i = 0; i < indices.length; i++) {
            members.get(inside.regionOfVoxel()[i]).add(Arrays.binarySearch(voxels.indices(), indices[i]));
        }
        double[] values = NiftiFile.volume(atlas, "atlas").values();
        for (int r = 0; r < members.size(); r++) {
            int[] channels = members.get(r).build().toArray();
            regions.add(new Region(inside.names().get(r), channels));
            labels.add((int) Math.rint(values[voxels.indices()[channels[0]]]));
        }
    }

    /** Returns options that read only the atlas's voxels, unless they name a mask of their own. */
    public static ReadOptions reading(ReadOptions options, Path atlas) {
        if (options.find(ReadOptions.ATLAS).isPresent()) {
            throw new InvalidInputException("Option 'atlas' averages each region's voxels, and option 'each-region'"
                    + " fits them. Give one of the two.");
        }
        return options.mask().isPresent() || options.isAuto(ReadOptions.MASK)
                ? options
                : options.with(ReadOptions.MASK, atlas.toFile());
    }

    /** Returns the names of the results, for {@link OutputFolder#prepare}. */
    public static String[] results() {
        return new String[] {TABLE, IMAGE + ".nii.gz", MODELS};
    }

    /** Returns a region for each label that has voxels. */
    public List<Region> regions() {
        return List.copyOf(regions);
    }

    /** Returns what there is to say of the atlas, such as labels that lie outside the mask. */
    public List<String> notes() {
        List<String> all = new ArrayList<>(remarks.notes());
        all.addAll(remarks.warnings());
        return all;
    }

    /**
     * Fits every region, and writes the files. They appear when the caller commits the folder.
     *
     * @throws InvalidInputException if no region can be fitted
     */
    public List<Row> writeTo(OutputFolder out, Shica shica) {
        List<Row> rows;
        try (Views views = Views.of(study.sources())) {
            rows = shica.fitEach(views, regions, fit -> saved(fit, out));
        }
        if (rows.stream().allMatch(row -> row.error.isPresent())) {
            throw new InvalidInputException("No region could be fitted. The first, " + rows.get(0).name + ": "
                    + rows.get(0).error.orElseThrow());
        }
        double[][] image = new double[voxels.count()][1];
        for (int r = 0; r < rows.size(); r++) {
            for (int channel : regions.get(r).channels()) {
                image[channel][0] = rows.get(r).agreement;
            }
        }
        MapFile.write(out.file(IMAGE), voxels, image);
        out.write(TABLE, file -> writeTable(file, rows));
        return rows;
    }

    /** A region's model keeps its voxels, so that it can be applied to whole volumes. */
    private Row saved(RegionFit fit, OutputFolder out) {
        int label = labels.get(fit.index());
        fit.model().ifPresent(model -> {
            ModelFile.save(out.file(MODELS + "/" + label + ".npz"), model, model.trainingSources(fit.views()));
        });
        return Row.of(label, fit);
    }

    private static void writeTable(Path file, List<Row> rows) {
        TableWriter.write(file, table -> {
            table.row(
                    "label",
                    "name",
                    "voxels",
                    "components",
                    "sound",
                    "held_out_correlation",
                    "p_value",
                    "warnings",
                    "error",
                    "shared");
            for (Row row : rows) {
                table.row(
                        row.label,
                        row.name,
                        row.voxels,
                        row.components.size(),
                        row.sound(),
                        (float) row.agreement,
                        (float) row.pValue(),
                        row.warnings.stream().map(Option::format).collect(Collectors.joining(",")),
                        row.error.map(Option::asFlags).orElse(""),
                        row.shared());
            }
        });
    }

    private static Space.Voxels commonVoxels(List<ViewDescription> views) {
        ViewDescription first = views.get(0);
        for (ViewDescription view : views) {
            Optional<String> difference = view.space() instanceof Space.Voxels
                    ? view.space().difference(first.space()).map(how -> "differs from " + first.name() + ": " + how)
                    : Optional.of("is no NIfTI volume");
            if (difference.isPresent()) {
                throw new InvalidInputException("Option 'each-region' needs volumes with the same voxels, but "
                        + view.name() + " " + difference.get() + ". Give 4-D images on the atlas's grid.");
            }
        }
        return (Space.Voxels) first.space();
    }
}
