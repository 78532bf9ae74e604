package org.shica.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.shica.Backend;
import org.shica.Covariance;
import org.shica.Shica;
import org.shica.testing.Prerequisites;

/** Holds the direction of dependencies that docs/architecture.md draws. Maven holds it between the modules. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.shica");

    /** Each may use only those before it. */
    private static final List<String> ENGINE =
            List.of("arithmetic", "plan", "data", "reduction", "methods", "model", "assessment", "fit");

    /** The engine's internals that other modules use, and who may: patterns of names after "org.shica.". */
    private static final Map<String, String> USERS = Map.of(
            // Tools and the vocabulary of time, which say nothing of how a fit works.
            "arithmetic.linalg..*|arithmetic.runtime.(Workers|Memory).*|plan.Phrases",
            ".*",
            "data.(ChannelNames|Folds|Spans|Stretches|SegmentReader|SampleRange).*|model.ViewMatching",
            ".*",
            "fit.Fit(.Request)?",
            "cli.FitBackend",
            "plan.OptionValues",
            "formats.ReadOptions",
            "model.(FittedModel|ModelState|ViewModel|FitRecord|Latency)|methods.SourceModel.*|arithmetic.kernel.Prior",
            "formats.internal.model.Model(Writer|Archive)",
            // Held-out scores.
            "model.(FittedModel|ModelState|ViewModel|Preparation|LeaveOneOut.*|PredictionError)|data.clean.Cleaning|data.Store|reduction.SharedCount",
            "study.(evaluation|stats)..*",

            // What the methods say of themselves.
            "plan.Settings|methods.(Methods?|Reducers)|reduction.Reducer",
            "study.(evaluation|report.internal.fit)..*|cli.(EvaluateRequest|FitCommand|WorkerModels|WorkerOperator)",
            "arithmetic.(blas.(BlasSpeed|NativeArray)|kernel.Deferral|runtime.Owner)",
            "cli.(Main|Bench.*|internal.bench..*)");

    @Test
    void theEnginesRoomsFormOneOrder() {
        assertThat(CLASSES.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> name.startsWith("org.shica.internal."))
                        .map(name -> name.split("\\.", -1)[3])
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(ENGINE);
        for (int k = 1; k < ENGINE.size(); k++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(ENGINE.subList(0, k)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(ENGINE.subList(k, k + 1)))
                    .check(CLASSES);
        }
    }

    @Test
    void theOtherModulesUseOnlyTheListedInternals() {
        assertThat(CLASSES.stream()
                        .filter(type -> type.getName().matches("org.shica.(formats|study|cli)..*"))
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> target(use).startsWith("org.shica.internal.")))
                .isNotEmpty()
                .filteredOn(use -> !isListed(use))
                .isEmpty();
    }

    @Test
    void aBackEndSeesTheEngineThroughItsInterfaceAlone() throws IOException {
        try (Stream<Path> files = Files.walk(Prerequisites.root().resolve("src/spark/main"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readAllLines(file))
                        .as("%s", file)
                        .filteredOn(line -> line.contains("org.shica.internal."))
                        .allMatch(
                                line -> line.matches(
                                        ".*internal\\.((fit.backend|data.rows)\\..*|[\\w.]+\\.(Reduced|ViewReduction|ViewPipeline|Tile|Samples|Workers|Owner|Matrix);)"));
            }
        }
    }

    @Test
    void theEngineNeverCallsItsOwnFrontDoor() {
        noClasses()
                .that()
                .resideInAPackage("org.shica.internal..")
                .should()
                .dependOnClassesThat(belongToAnyOf(Shica.class, Backend.class, Covariance.class))
                .check(CLASSES);
    }

    @Test
    void noOtherModuleHasACycleOfPackages() {
        for (String module : List.of("formats", "study")) {
            slices().matching("org.shica." + module + ".(**)")
                    .should()
                    .beFreeOfCycles()
                    .check(CLASSES);
        }
    }

    @Test
    void pointersAndVectorsEachStayInOnePackage() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.shica.internal.arithmetic.blas")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.bytedeco..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideOutsideOfPackage("org.shica.internal.arithmetic.kernel")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(CLASSES);
    }

    @Test
    void onlyTheCommandLinePrintsOrExits() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.shica.cli..")
                .should(ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(CLASSES);
    }

    @Test
    void thePublicApiNamesNoInternalType() {
        List<String> leaks = CLASSES.stream()
                .filter(type -> !isInternal(type) && isExposed(type))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(member -> member.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal))
                .map(member -> member.getFullName())
                .toList();
        assertThat(leaks).isEmpty();
    }

    private static String target(Dependency use) {
        return use.getTargetClass().getBaseComponentType().getName();
    }

    private static boolean isListed(Dependency use) {
        return USERS.entrySet().stream()
                .anyMatch(rule -> target(use).matches("org.shica.internal.(" + rule.getKey() + ")")
                        && use.getOriginClass().getName().matches("org.shica.(" + rule.getValue() + ")"));
    }

    private static boolean isExposed(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(ArchitectureTest::isExposed).orElse(true);
    }

    private static boolean isInternal(JavaClass type) {
        return type.getPackageName().matches("org\\.bytedeco.*|org\\.shica(\\..*)?\\.internal(\\..*)?");
    }

    private static String[] packages(List<String> names) {
        return names.stream().map(name -> "org.shica.internal." + name + "..").toArray(String[]::new);
    }
}
