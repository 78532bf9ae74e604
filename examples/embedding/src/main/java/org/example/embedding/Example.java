package org.example.embedding;

import java.util.Locale;
import org.shica.Backend;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.simulation.Simulation;

/** Fits the default method to five simulated subjects. */
public final class Example {
    private Example() {}

    public static void main(String[] arguments) {
        // Subjects × channels × samples. Put your own recordings here.
        double[][][] recordings = Simulation.mixed(5, 4, 2000, 0).arrays();

        try (Views views = Views.copyOf(recordings)) {
            SharedModel model = Shica.auto().components(4).fit(views);
            double[][] sources = model.transform(views);

            System.out.printf(Locale.ROOT, "backend: %s, %d-bit vectors%n", Backend.blas(), Backend.vectorBits());
            System.out.printf(
                    Locale.ROOT, "shared components: %d%n", model.diagnostics().sharedComponents());
            System.out.printf(Locale.ROOT, "first source: %.3f %.3f ...%n", sources[0][0], sources[0][1]);
        }
    }
}
