package org.shica.internal.model;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.reduction.ViewReduction;

/**
 * One view's part of a model, in the data's own units. Nobody writes to the arrays.
 *
 * @param inputIndex the view's position among those given to the fit
 * @param mean one for each channel
 * @param unmixing p × channels
 * @param mixing channels × p
 * @param noiseVariance one for each component
 * @param origin what the view's reader noted
 */
public record ViewModel(
        String name,
        int inputIndex,
        List<String> channelNames,
        double[] mean,
        Matrix unmixing,
        Matrix mixing,
        double[] noiseVariance,
        Latency latency,
        ViewInfo.@Nullable Origin origin)
        implements Serializable {
    /** Describes a view that no reader knows. */
    public ViewModel(
            String name,
            int inputIndex,
            List<String> channelNames,
            double[] mean,
            Matrix unmixing,
            Matrix mixing,
            double[] noiseVariance) {
        this(
                name,
                inputIndex,
                channelNames,
                mean,
                unmixing,
                mixing,
                noiseVariance,
                Latency.none(noiseVariance.length),
                null);
    }

    /** Returns the channels that no component draws on. */
    BitSet unusedChannels() {
        BitSet unused = new BitSet();
        IntStream.range(0, mean.length)
                .filter(c -> IntStream.range(0, unmixing.rows()).allMatch(a -> unmixing.get(a, c) == 0))
                .forEach(unused::set);
        return unused;
    }

    /** Returns a copy with other maps. */
    public ViewModel withMixing(Matrix maps) {
        return new ViewModel(name, inputIndex, channelNames, mean, unmixing, maps, noiseVariance, latency, origin);
    }

    public ViewModel withLatency(Latency late) {
        return new ViewModel(name, inputIndex, channelNames, mean, unmixing, mixing, noiseVariance, late, origin);
    }

    /** Carries the matrices of a view's whitened rows back to its channels. */
    public static ViewModel of(ViewReduction view, Matrix unmixing, Matrix mixing, double[] noiseVariance) {
        return onChannels(view, view.unmixing(unmixing), view.mixing(mixing), noiseVariance);
    }

    /** Takes matrices that are already on the view's channels. */
    static ViewModel onChannels(ViewReduction view, Matrix unmixing, Matrix mixing, double[] noiseVariance) {
        return new ViewModel(
                view.info().name(),
                view.inputIndex(),
                view.info().channelNames(),
                view.statistics().mean(),
                unmixing,
                mixing,
                noiseVariance,
                Latency.none(noiseVariance.length),
                view.info().origin().orElse(null));
    }
}
