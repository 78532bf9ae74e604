package org.shica.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.Views;

/**
 * A study drawn from the model x = A (s + noise), with standard normal entries in each view's A. Immutable.
 *
 * <p>Samples are made when they are read, so a study may be larger than memory. A seed always gives the same study.
 */
public final class Simulation {
    private final int views;
    private final long samples;
    private final long seed;
    private final List<Component> components;
    private final int channels;
    private final double sensorNoise;

    private record Component(SourceKind kind, double lowestNoise, double highestNoise) {}

    private Simulation(
            int views, long samples, long seed, List<Component> components, int channels, double sensorNoise) {
        this.views = views;
        this.samples = samples;
        this.seed = seed;
        this.components = List.copyOf(components);
        this.channels = channels;
        this.sensorNoise = sensorNoise;
    }

    /** Starts a study with no components yet. */
    public static Simulation of(int views, long samples, long seed) {
        require(views >= 1 && samples >= 1, "A simulation needs at least one view and one sample.");
        return new Simulation(views, samples, seed, List.of(), 0, 0);
    }

    /** Returns the paper's first case: Gaussian components, with noise deviations drawn from U(0, 1). */
    public static Simulation gaussian(int views, int components, long samples, long seed) {
        return of(views, samples, seed).add(components, SourceKind.GAUSSIAN, 0, 1);
    }

    /** Returns the paper's second case: Laplace components, with a noise deviation of 1. */
    public static Simulation laplace(int views, int components, long samples, long seed) {
        return of(views, samples, seed).add(components, SourceKind.LAPLACE, 1, 1);
    }

    /** Returns the paper's third case: half of the components as in the first, the rest as in the second. */
    public static Simulation mixed(int views, int components, long samples, long seed) {
        return gaussian(views, components / 2, samples, seed)
                .add(components - components / 2, SourceKind.LAPLACE, 1, 1);
    }

    /** Adds components. Each one's noise has, in each view, a standard deviation drawn uniformly from a range. */
    public Simulation add(int count, SourceKind kind, double lowestNoise, double highestNoise) {
        require(count >= 0, "The number of components cannot be negative.");
        require(lowestNoise >= 0 && highestNoise >= lowestNoise, "The noise range must run upwards from 0 or more.");
        List<Component> more = new ArrayList<>(components);
        for (int a = 0; a < count; a++) {
            more.add(new Component(kind, lowestNoise, highestNoise));
        }
        return new Simulation(views, samples, seed, more, channels, sensorNoise);
    }

    /** Gives each view this many channels, not p, and adds white noise of this standard deviation to each. */
    public Simulation sensors(int count, double noise) {
        require(count >= 1 && noise >= 0, "A view needs at least one channel, and noise of 0 or more.");
        return new Simulation(views, samples, seed, components, count, noise);
    }

    /** Returns m. */
    public int viewCount() {
        return views;
    }

    /** Returns p. */
    public int components() {
        return components.size();
    }

    /** Returns n. */
    public long samples() {
        return samples;
    }

    /** Returns a view's true mixing matrix, channels × p. */
    public double[][] mixing(int view) {
        require(components() >= 1, "The simulation has no components. Add some.");
        require(channels == 0 || channels >= components(), "A view needs at least as many channels as components.");
        SplittableRandom random = Streams.of(seed, Streams.MIXING, view, 0);
        double[][] mixing = new double[channels == 0 ? components() : channels][components()];
        for (double[] row : mixing) {
            Arrays.setAll(row, a -> random.nextGaussian());
        }
        return mixing;
    }

    /** Returns the standard deviation of a view's noise on each component. */
    public double[] noiseDeviation(int view) {
        SplittableRandom random = Streams.of(seed, Streams.LEVELS, view, 0);
        return components.stream()
                .mapToDouble(c -> c.lowestNoise + (c.highestNoise - c.lowestNoise) * random.nextDouble())
                .toArray();
    }

    /** Returns the true sources, p × n. */
    public double[][] sources() {
        return truth().toArrays();
    }

    /** Returns the true sources as a view of p channels, whose samples are made as they are read. */
    public ViewSource sourcesView() {
        return truth();
    }

    private SimulatedView truth() {
        double[][] identity = new double[components()][components()];
        for (int a = 0; a < identity.length; a++) {
            identity[a][a] = 1;
        }
        return view("sources", 0, identity, new double[components()], 0);
    }

    /** Returns the views as arrays, m × channels × n. */
    public double[][][] arrays() {
        double[][][] arrays = new double[views][][];
        Arrays.setAll(arrays, i -> view(i).toArrays());
        return arrays;
    }

    /** Returns the views in native memory. The caller closes them. */
    public Views views() {
        return Views.copyOf(arrays());
    }

    /** Returns a view whose samples are made as they are read. */
    public ViewSource source(int view) {
        return view(view);
    }

    private SimulatedView view(int view) {
        return view("view " + view, view, mixing(view), noiseDeviation(view), sensorNoise);
    }

    private SimulatedView view(String name, int view, double[][] mixing, double[] noise, double sensors) {
        List<SourceKind> kinds = components.stream().map(Component::kind).toList();
        return new SimulatedView(ViewInfo.of(name, mixing.length, samples), seed, view, kinds, mixing, noise, sensors);
    }

    private static void require(boolean valid, String message) {
        if (!valid) {
            throw new InvalidInputException(message);
        }
    }
}
