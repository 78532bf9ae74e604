package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One bar for each channel or, where there are too many, for the strongest of each run of channels. */
final class BarLayout implements MapLayout {
    private static final int MAX_BARS = 400;

    private final int channelsPerBar;
    private final List<String> names = new ArrayList<>();
    private final double[] typeScales;

    BarLayout(SpatialMaps maps) {
        int channels = maps.weights().length;
        channelsPerBar = (channels + MAX_BARS - 1) / MAX_BARS;
        for (int first = 0; first < channels; first += channelsPerBar) {
            int last = Math.min(first + channelsPerBar, channels) - 1;
            names.add(last == first ? maps.name(first) : maps.name(first) + "–" + maps.name(last));
        }
        typeScales = typeScales(maps);
    }

    @Override
    public Map<String, Object> toData() {
        return Map.of("kind", "bars", "names", names);
    }

    @Override
    public double[] pick(double[][] weights, int component) {
        double[] bars = new double[names.size()];
        for (int channel = 0; channel < weights.length; channel++) {
            double weight = weights[channel][component] / typeScales[channel];
            if (Math.abs(weight) > Math.abs(bars[channel / channelsPerBar])) {
                bars[channel / channelsPerBar] = weight;
            }
        }
        return bars;
    }

    /** Returns, for each channel, the largest weight of its sensor type: teslas would vanish beside volts. */
    private static double[] typeScales(SpatialMaps maps) {
        Map<String, Double> largest = new HashMap<>();
        double[] scales = new double[maps.weights().length];
        for (int channel = 0; channel < scales.length; channel++) {
            double scale = largest.getOrDefault(maps.type(channel), Double.MIN_NORMAL);
            for (double weight : maps.weights()[channel]) {
                scale = Math.max(scale, Math.abs(weight));
            }
            largest.put(maps.type(channel), scale);
        }
        for (int channel = 0; channel < scales.length; channel++) {
            scales[channel] = largest.getOrDefault(maps.type(channel), 1.0);
        }
        return scales;
    }
}
