package org.shica.cli.internal.bench;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;

/** The size of a simulated study. */
public record Shape(int views, int components, int samples, int channels) {
    private static final Pattern FORM = Pattern.compile("(\\d{1,9}),(\\d{1,9}),(\\d{1,9})(?:,(\\d{1,9}))?");

    /** Reads M,P,N or M,P,N,CHANNELS. */
    public static Shape parse(String text) {
        Matcher form = FORM.matcher(text.replace(" ", ""));
        if (form.matches()) {
            int components = Integer.parseInt(form.group(2));
            Shape shape = new Shape(
                    Integer.parseInt(form.group(1)),
                    components,
                    Integer.parseInt(form.group(3)),
                    form.group(4) == null ? components : Integer.parseInt(form.group(4)));
            if (shape.views >= 2 && components >= 1 && shape.samples > components + 1 && shape.channels >= components) {
                return shape;
            }
        }
        throw new InvalidInputException("'" + text
                + "' is no shape. Give subjects,components,samples and perhaps channels, as in 10,20,10000 or"
                + " 15,20,3599,267: two subjects or more, and more samples and no fewer channels than"
                + " components.");
    }

    /** Half of the sources are Gaussian and all differ in their noise, so that every method can separate them. */
    Simulation simulation() {
        Simulation study = Simulation.gaussian(views, components / 2, samples, 0)
                .add(components - components / 2, SourceKind.LAPLACE, 0, 1);
        return channels == components ? study : study.sensors(channels, 1);
    }

    @Override
    public String toString() {
        return views + "," + components + "," + samples + (channels == components ? "" : "," + channels);
    }
}
