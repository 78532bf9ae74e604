package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.List;
import org.shica.SharedModel;
import org.shica.formats.internal.bids.BidsName;
import org.shica.formats.space.Space;
import org.shica.study.report.internal.page.Unit;

/** The mean of the views' maps. Each view is first brought to the same overall size, so that its units do not count. */
public final class GroupMaps {
    private final int components;
    private final GroupChannels channels;
    private final List<Sums> sums = new ArrayList<>();
    private String unit;
    private int members;
    private double totalSize;

    /** Over the views that use one channel: its scaled weights and level, and its entries of their unit maps. */
    private static final class Sums {
        final double[] weights;
        final double[] directions;
        double level;
        int views;

        Sums(int components) {
            weights = new double[components];
            directions = new double[components];
        }
    }

    /** Goes over the views once. Those whose channels do not correspond to the first's are left out. */
    public GroupMaps(ViewMaps views) {
        components = views.model().components();
        SpatialMaps first = views.of(0);
        channels = new GroupChannels(first);
        unit = first.unit();
        for (int i = 0; i < views.model().views(); i++) {
            SpatialMaps view = i == 0 ? first : views.of(i);
            if (channels.admits(view) && (i == 0 || inOneTemplate(views.model(), i, view.space()))) {
                add(view);
            }
        }
    }

    /** Equal coordinates are equal places only within one template, which BIDS names give. */
    private static boolean inOneTemplate(SharedModel model, int view, Space space) {
        BidsName first = BidsName.of(model.viewName(0));
        BidsName own = BidsName.of(model.viewName(view));
        return space instanceof Space.Channels
                || space instanceof Space.Regions
                || (!own.inIndividualSpace() && own.get(BidsName.SPACE).equals(first.get(BidsName.SPACE)));
    }

    /** Returns how many views are in the mean. */
    public int members() {
        return members;
    }

    /** Returns the mean maps, at the views' mean size. */
    public SpatialMaps mean() {
        double[][] mean = new double[sums.size()][components];
        double[] levels = new double[mean.length];
        for (int slot = 0; slot < mean.length; slot++) {
            Sums sum = sums.get(slot);
            levels[slot] = sum.level / Math.max(sum.views, 1) * totalSize / members;
            for (int a = 0; a < components; a++) {
                mean[slot][a] = sum.weights[a] / Math.max(sum.views, 1) * totalSize / members;
            }
        }
        return channels.with(mean, levels, unit);
    }

    /** Returns where each of a member's channels is among the group's. */
    public int[] slotsOf(SpatialMaps view) {
        return channels.slotsOf(view);
    }

    /** Returns the mean cosine between two views' maps of a component, or NaN for a group of one. */
    public double similarity(int component) {
        double squaredLength = 0;
        for (Sums sum : sums) {
            squaredLength += sum.directions[component] * sum.directions[component];
        }
        return members < 2 ? Double.NaN : (squaredLength - members) / (members * (members - 1.0));
    }

    /**
     * Returns whether the mean map is mostly the views' own patterns. If m unit maps have a mean cosine of c, their mean
     * has a power of c from what they have in common, and of (1 − c)/m from the rest.
     */
    public boolean isMostlyIndividual(int component) {
        return similarity(component) < 1.0 / (members + 1);
    }

    private void add(SpatialMaps view) {
        double[] lengths = lengthsOf(view.weights());
        double size = 0;
        for (double length : lengths) {
            size = Math.hypot(size, length);
        }
        int[] slots = channels.slotsOf(view);
        for (int channel = 0; channel < slots.length; channel++) {
            int slot = slots[channel];
            if (slot == sums.size()) {
                sums.add(new Sums(components));
            }
            Sums sum = sums.get(slot);
            double[] weights = view.weights()[channel];
            for (int a = 0; a < components; a++) {
                sum.weights[a] += weights[a] / size;
                sum.directions[a] += weights[a] / lengths[a];
            }
            sum.level += view.isUsed(channel) ? view.levels()[channel] / size : 0;
            sum.views += view.isUsed(channel) ? 1 : 0;
        }
        unit = unit.equals(view.unit()) ? unit : Unit.ARBITRARY;
        members++;
        totalSize += size;
    }

    private double[] lengthsOf(double[][] weights) {
        double[] lengths = new double[components];
        for (double[] channel : weights) {
            for (int a = 0; a < components; a++) {
                lengths[a] += channel[a] * channel[a];
            }
        }
        for (int a = 0; a < components; a++) {
            lengths[a] = Math.max(Math.sqrt(lengths[a]), Double.MIN_NORMAL);
        }
        return lengths;
    }
}
