package org.shica.formats;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Confounds;
import org.shica.InvalidInputException;
import org.shica.formats.internal.bids.BidsName;
import org.shica.formats.internal.bids.ConfoundsFile;
import org.shica.formats.internal.bids.Sidecars;
import org.shica.formats.internal.region.Atlas;
import org.shica.formats.internal.region.Hemispheres;
import org.shica.formats.internal.region.Mask;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.space.Space;

/** Reads one run: joins its hemispheres, adds what its side files say, and keeps the wanted voxels or regions. */
final class RunReader {
    private static final double RATE_TOLERANCE = 1e-3;

    private final RecordingReader files;
    private final @Nullable Mask mask;
    private final @Nullable Atlas atlas;
    private final boolean insistsOnMasks;
    private final ModelSpaces model;
    private final ReadWarnings remarks;
    /** All runs share one atlas and one mask, as a rule. */
    private final Map<List<Space>, Atlas> maskedAtlases = new HashMap<>();

    RunReader(RecordingReader files, ReadOptions options, ReadWarnings remarks) {
        this.files = files;
        this.mask = options.mask().map(Mask::read).orElse(null);
        this.atlas = options.atlas().map(file -> Atlas.read(file, remarks)).orElse(null);
        this.insistsOnMasks = options.isAuto(ReadOptions.MASK);
        this.model = options.modelSpaces();
        this.remarks = remarks;
    }

    /** Returns one recording for each view in a run's file, or in those of its two hemispheres. */
    List<Recording> read(List<Path> run, Subject subject) {
        Path file = run.get(0);
        return joined(run).stream()
                .map(recording -> selected(file, withSideFiles(file, recording), subject))
                .toList();
    }

    private List<Recording> joined(List<Path> run) {
        List<Recording> left = files.read(run.get(0));
        if (run.size() == 1) {
            return left;
        }
        List<Recording> right = files.read(run.get(1));
        if (left.size() != right.size()) {
            throw new InvalidInputException(run.get(0) + " and " + run.get(1)
                    + " are hemispheres, but hold different numbers of subjects. Put the same subjects in both.");
        }
        return IntStream.range(0, left.size())
                .mapToObj(v -> Hemispheres.join(run, left.get(v), right.get(v)))
                .toList();
    }

    private Recording withSideFiles(Path file, Recording recording) {
        Recording confounded = recording.withConfounds(Confounds.of(new ConfoundsFile(file), recording.samples()));
        if (!BidsName.of(file).isRecording()) {
            return confounded;
        }
        if (recording.channels().stream().anyMatch(Channel::drifts)) {
            double listed = Sidecars.highPass(file);
            confounded = confounded.withChannels(recording.channels().stream()
                    .map(channel -> channel.withHighPass(Math.max(channel.highPass(), listed)))
                    .toList());
        }
        double stored = recording.samplingRate();
        OptionalDouble interval = Sidecars.repetitionTime(file);
        // Headers of images often hold a made-up interval. Those of EEG and MEG are right.
        double stated = interval.isPresent()
                ? 1 / interval.getAsDouble()
                : Double.isNaN(stored)
                        ? Sidecars.number(file, "SamplingFrequency").orElse(Double.NaN)
                        : stored;
        if (!(stated > 0) || Double.isInfinite(stated) || stated == stored) {
            return confounded;
        } else if (Math.abs(stated - stored) > RATE_TOLERANCE * stated) {
            remarks.note(
                    file,
                    String.format(
                            Locale.ROOT,
                            "took the RepetitionTime of %.4g s from the JSON file, where the header has %.4g s.",
                            1 / stated,
                            1 / stored));
        }
        return confounded.withTiming(
                recording.timing().with(recording.timeline().withSamplingRate(stated)));
    }

    private Recording selected(Path file, Recording recording, Subject subject) {
        if (!(recording.space() instanceof Space.Voxels grid)) {
            if (atlas != null) {
                throw new InvalidInputException(file + " is no NIfTI volume, so " + atlas.name()
                        + " cannot be applied to it. Leave out option 'atlas'.");
            } else if (mask != null) {
                remarks.warn(file, "option 'mask' was not applied, since it is for NIfTI volumes only.");
            }
            return recording;
        }
        Space fitted = model.onGrid(subject.name(), grid).orElse(null);
        Space.Voxels brain = subject.mask();
        if (brain != null && !insistsOnMasks && !brain.sameGrid(grid)) {
            remarks.warn(file, "was not masked, since the brain masks lie on another grid. Give option 'mask' a file.");
            brain = null;
        }
        Mask voxels = brain != null ? new Mask("its brain masks", brain) : mask;
        if (voxels == null && fitted != null) {
            voxels = new Mask("the model's mask", fitted.volume().orElseThrow());
        }
        Atlas regions =
                atlas == null && fitted instanceof Space.Regions saved ? new Atlas("the model's atlas", saved) : atlas;
        if (regions != null) {
            return (voxels == null ? regions : masked(regions, voxels)).apply(file, recording, grid);
        }
        return voxels == null ? recording : voxels.apply(file, recording, grid);
    }

    private Atlas masked(Atlas regions, Mask voxels) {
        return maskedAtlases.computeIfAbsent(
                List.of(regions.regions(), voxels.voxels()), unused -> regions.within(voxels, remarks));
    }
}
