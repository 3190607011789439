package io.github.cputimed.autoconfigure;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.tracking.Replays;
import io.github.cputimed.internal.tracking.TimedThread;
import io.github.cputimed.internal.writer.LogWriter;
import io.github.cputimed.testing.Cycles;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {

    private static final JavaClasses MODULE = new ClassFileImporter()
            .importUrl(CpuTimedAutoConfiguration.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation());

    @Test
    void packagesAreFreeOfCycles() {
        slices().matching("io.github.cputimed.(**)").should().beFreeOfCycles().check(MODULE);
    }

    /** Each group may use only those before it. */
    @Test
    void theGroupsDependOnEachOtherOneWay() {
        String internal = "io.github.cputimed.autoconfigure.internal.";
        List<String> groups = List.of(
                "notes",
                "libraries",
                "files",
                "follow",
                "process",
                "metrics",
                "app",
                "methods",
                "auto",
                "release",
                "diagnosis",
                "endpoint");

        assertThat(MODULE.stream()
                        .map(type -> type.getPackageName())
                        .filter(name -> name.startsWith(internal))
                        .map(name -> name.substring(internal.length()).replaceFirst("\\..*", ""))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(groups);
        for (int i = 0; i < groups.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(internal + groups.get(i) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(groups.stream()
                            .skip(i + 1L)
                            .map(later -> internal + later + "..")
                            .toArray(String[]::new))
                    .check(MODULE);
        }
    }

    @Test
    void nothingNeedsAspectJOrEitherJackson() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.aspectj..", "com.fasterxml..", "tools.jackson..")
                .check(MODULE);
    }

    @Test
    void onlyTheAutoConfigurationIsPublic() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..internal..")
                .and()
                .doNotHaveSimpleName("CpuTimedAutoConfiguration")
                .should()
                .bePublic()
                .check(MODULE);
    }

    @Test
    void classesAreFreeOfCycles() {
        slices().assignedFrom(new Cycles()).should().beFreeOfCycles().check(MODULE);
    }

    /** A frame is only a handle here, which goes back through the tracker. */
    @Test
    void callsAreOpenedAndEndedThroughTheTrackerAlone() {
        noClasses()
                .should()
                .accessClassesThat(resideInAPackage("io.github.cputimed.internal.replay")
                        .or(belongToAnyOf(Log.class, LogWriter.class, TimedThread.class, Replays.class)))
                .check(MODULE);
    }

    /** The configuration classes, which are outside {@code internal}, may name any library. */
    @ParameterizedTest
    @CsvSource({
        "reactor.., reactor kotlin webflux",
        "kotlin.., kotlin",
        "kotlinx.., kotlin",
        "io.micrometer.context.., propagation",
        "jakarta.servlet.., servlet mvc",
        "org.springframework.web.servlet.., mvc",
        "org.springframework.web.reactive.., webflux",
        "org.glassfish.., jersey",
        "jakarta.ws.., jersey",
        "org.quartz.., quartz",
        "java.sql.., jdbc",
        "javax.sql.., jdbc",
        "org.springframework.jdbc.., jdbc",
        "io.lettuce.., redis",
        "io.prometheus.., prometheus",
        "io.micrometer.prometheusmetrics.., prometheus",
        "io.github.cputimed.agent.., woven"
    })
    void eachOptionalLibraryStaysInItsPackage(String library, String packages) {
        noClasses()
                .that()
                .resideInAPackage("..internal..")
                .and()
                .resideOutsideOfPackages(Stream.of(packages.split(" ", -1))
                        .map(name -> "..internal.." + name + "..")
                        .toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(MODULE);
    }
}
