package org.shica.internal.methods;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.Reduction;
import org.shica.internal.methods.baseline.CanIca;
import org.shica.internal.methods.baseline.CorrelatedComponents;
import org.shica.internal.methods.baseline.GroupIca;
import org.shica.internal.methods.baseline.MultiViewIca;
import org.shica.internal.methods.baseline.SharedResponseModel;
import org.shica.internal.plan.Settings;

/** Every method, and which options each takes. */
public final class Methods {
    public static final List<Method> ALL = List.of(
            new Pooled(true),
            new ShicaMl(),
            new Pooled(false),
            new ShicaJ(false),
            new ShicaJ(true),
            new CanonicalCorrelation(),
            new CorrelatedComponents(),
            new MultiViewIca(),
            new GroupIca(),
            new CanIca(),
            new SharedResponseModel());

    private Methods() {}

    public static Method named(String name) {
        return ALL.stream()
                .filter(method -> method.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        "Option 'method' cannot be \"" + name + "\". Give one of " + names(method -> true) + "."));
    }

    /** Returns a method's name in print. A caller's own scores may name one that is not here. */
    public static String title(String name) {
        return ALL.stream()
                .filter(method -> method.name().equals(name))
                .map(Method::title)
                .findFirst()
                .orElse(name);
    }

    public static Method of(Settings settings) {
        return named(settings.get(Settings.METHOD));
    }

    /** Returns the options whose values the settings' method would have to ignore. */
    public static List<Option<?>> ignored(Settings settings) {
        return ignored(settings, of(settings));
    }

    private static List<Option<?>> ignored(Settings settings, Method method) {
        Reduction asked = settings.reduction();
        Reduction used = method.reduction().orElse(asked);
        Set<Option.Need> lacking = lacking(method);
        if (used == Reduction.SHARED) {
            lacking.remove(Option.Need.SHARED_REDUCTION);
            if (!method.sharedReducer().fullTie()) {
                lacking.remove(Option.Need.FREE_TIE);
            }
        }
        List<Option<?>> ignored = new ArrayList<>(settings.needing(lacking));
        if (used != asked && !settings.values().isDefault(Settings.REDUCE)) {
            ignored.add(Settings.REDUCE);
        }
        return ignored;
    }

    /** Returns the settings as their method will use them, and refuses options that it would have to ignore. */
    public static Settings resolved(Settings asked) {
        // The default gives way to ShICA-ML for the options that only that takes.
        Settings given = of(asked).counts() && !ignored(asked).isEmpty()
                ? asked.with(Settings.METHOD, new ShicaMl().name())
                : asked;
        List<Option<?>> ignored = ignored(given);
        if (!ignored.isEmpty()) {
            Option<?> option = ignored.get(0);

            throw new InvalidInputException("Option '" + option.name() + "' does not apply to option 'method="
                    + of(given).name()
                    + "'. Leave it out, or use a method that takes it: "
                    + names(method -> !ignored(given, method).contains(option))
                    + (option.equals(Settings.REDUCE)
                                    || ignored(given.with(Settings.REDUCE, Reduction.SHARED))
                                            .contains(option)
                            ? "."
                            : "; or add option 'reduce=shared'."));
        }
        Method method = of(given);
        return given.with(Settings.REDUCE, method.reduction().orElse(given.reduction()))
                .with(
                        Settings.CHECK_COMPONENTS,
                        method.counts()
                                || given.get(Settings.DELAYS).seconds() > 0
                                || given.isAuto(Settings.COMPONENTS)
                                || given.get(Settings.CHECK_COMPONENTS));
    }

    private static Set<Option.Need> lacking(Method method) {
        // Where the samples are is no matter of the method's.
        Set<Option.Need> lacking = EnumSet.complementOf(EnumSet.of(Option.Need.RECORDINGS));
        lacking.removeAll(method.offers());
        return lacking;
    }

    private static String names(Predicate<Method> wanted) {
        return ALL.stream().filter(wanted).map(Method::name).collect(Collectors.joining(", "));
    }
}
