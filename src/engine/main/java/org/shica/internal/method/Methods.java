package org.shica.internal.method;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.shica.InvalidInputException;

/** Finds a method by its name. */
public final class Methods {
    private static final List<Method> BUILT_IN =
            List.of(new ShicaMl(), new ShicaJ(false), new ShicaJ(true), new CanonicalCorrelation());

    private Methods() {}

    public static Method named(String name) {
        List<String> known = new ArrayList<>();
        for (Iterable<Method> methods :
                List.of(BUILT_IN, ServiceLoader.load(Method.class, Method.class.getClassLoader()))) {
            for (Method method : methods) {
                if (method.name().equals(name)) {
                    return method;
                }
                known.add(method.name());
            }
        }
        throw new InvalidInputException("--method cannot be \"" + name + "\". Give one of " + String.join(", ", known)
                + (known.size() == BUILT_IN.size() ? ". The other baselines need shica-study on the path." : "."));
    }
}
