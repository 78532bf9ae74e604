package org.shica.formats.internal.region;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.bids.BidsName;
import org.shica.formats.internal.bids.Sidecars;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.space.Space;

/** The intersection of the brain masks that lie beside a study's runs. */
public final class BrainMasks {
    private BrainMasks() {}

    /** Returns each subject's voxels, given each subject's runs. Subjects on one grid get the same. */
    public static List<Space.Voxels> intersect(List<List<Path>> subjects, ReadWarnings remarks) {
        List<Mask> byGrid = new ArrayList<>();
        List<Integer> largest = new ArrayList<>();
        List<Integer> grids = new ArrayList<>();
        for (List<Path> runs : subjects) {
            Mask own = runs.stream().map(BrainMasks::of).reduce(Mask::and).orElseThrow();
            int grid = IntStream.range(0, byGrid.size())
                    .filter(k -> byGrid.get(k).voxels().sameGrid(own.voxels()))
                    .findFirst()
                    .orElse(byGrid.size());
            if (grid == byGrid.size()) {
                byGrid.add(new Mask("the other subjects' masks", own.voxels()));
                largest.add(0);
            }
            byGrid.set(grid, byGrid.get(grid).and(own));
            largest.set(grid, Math.max(largest.get(grid), own.voxels().count()));
            grids.add(grid);
        }
        for (int i = 0; i < subjects.size(); i++) {
            int kept = byGrid.get(grids.get(i)).voxels().count();
            int most = largest.get(grids.get(i));
            Path name = subjects.get(i).get(0).getFileName();
            if (2 * kept < most) {
                remarks.warn(
                        String.valueOf(name),
                        "only " + kept + " voxels lie in every brain mask, and the largest has " + most
                                + ". Look for a run that is badly registered, or give option 'mask' a file.");
            } else {
                remarks.note(
                        String.valueOf(name),
                        "kept the " + kept
                                + " voxels that lie in every brain mask on this grid. Option 'mask=none' keeps all.");
            }
        }
        return grids.stream().map(grid -> byGrid.get(grid).voxels()).toList();
    }

    /** Does the same with the masks that there are, and returns nothing if none can be used. */
    public static List<Space.Voxels> whereFound(List<List<Path>> subjects, ReadWarnings remarks) {
        try {
            List<List<Path>> masked = subjects.stream()
                    .map(runs -> runs.stream().filter(BrainMasks::hasMask).toList())
                    .toList();
            List<List<Path>> some =
                    masked.stream().filter(runs -> !runs.isEmpty()).toList();
            if (some.isEmpty()) {
                return List.of();
            }
            List<Space.Voxels> voxels = intersect(some, remarks);
            subjects.stream()
                    .flatMap(List::stream)
                    .filter(run -> masked.stream().noneMatch(runs -> runs.contains(run)))
                    .forEach(run ->
                            remarks.note(run, "has no brain mask beside it, and takes those of the other runs."));
            return masked.stream()
                    .map(runs -> voxels.get(Math.max(0, some.indexOf(runs))))
                    .toList();
        } catch (InvalidInputException unusable) {
            remarks.warn("The brain masks were not applied", String.valueOf(unusable.getMessage()));
            return List.of();
        }
    }

    private static boolean hasMask(Path run) {
        BidsName name = BidsName.of(run);
        return name.isRecording()
                && name.extension().matches("\\.nii(\\.gz)?")
                && Sidecars.brainMask(run).isPresent();
    }

    private static Mask of(Path run) {
        return Mask.read(Sidecars.brainMask(run)
                .orElseThrow(() -> new InvalidInputException(run + " has no brain mask beside it, which option"
                        + " 'mask=auto' needs: a NIfTI file of the same run and space whose name ends in"
                        + " _desc-brain_mask. Give option 'mask' a file, or leave it out.")));
    }
}
