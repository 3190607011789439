package io.github.cputimed;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.WaitCounters;
import io.github.cputimed.internal.reading.WindowedClock;
import io.github.cputimed.testing.Cycles;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String INTERNAL = "io.github.cputimed.internal.";

    private static final JavaClasses CORE = new ClassFileImporter()
            .importUrl(CpuTimed.class.getProtectionDomain().getCodeSource().getLocation());

    @Test
    void coreNeedsNeitherSpringNorMicrometerNorAnyOtherLibrary() {
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "java..", "com.sun.management", "com.sun.jna", "org.jspecify..", "io.github.cputimed..")
                .check(CORE);
    }

    @Test
    void onlyTheTickClocksTouchJna() {
        noClasses()
                .that()
                .doNotHaveSimpleName("LinuxTicks")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.sun.jna")
                .check(CORE);
    }

    @Test
    void packagesAreFreeOfCycles() {
        slices().matching("io.github.(**)").should().beFreeOfCycles().check(CORE);
    }

    /** A package may use only those before it. */
    @Test
    void theRoomsDependOnEachOtherOneWay() {
        List<String> rooms = List.of(
                "probe",
                "text",
                "guard",
                "settings",
                "log",
                "reading",
                "writer",
                "stats",
                "limits",
                "history",
                "timers",
                "tree",
                "series",
                "slow",
                "calls",
                "replay",
                "tracking",
                "watch",
                "engine",
                "view");
        assertThat(CORE.stream()
                        .map(type -> type.getPackageName())
                        .filter(name -> name.startsWith(INTERNAL))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(
                        rooms.stream().map(room -> INTERNAL + room).toList());
        for (int i = 0; i < rooms.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(INTERNAL + rooms.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(rooms.stream()
                            .skip(i + 1L)
                            .map(room -> INTERNAL + room)
                            .toArray(String[]::new))
                    .check(CORE);
        }
    }

    /** The order above keeps timers, the tree and meters from the writer. */
    @Test
    void theReplayReadsNoClockAndKnowsNoWriter() {
        noClasses()
                .that()
                .resideInAnyPackage(INTERNAL + "replay", INTERNAL + "calls")
                .should()
                .accessClassesThat(resideInAnyPackage("io.github.cputimed.clock", INTERNAL + "writer", "java.time")
                        .or(belongToAnyOf(System.class, Calibration.class, WindowedClock.class, WaitCounters.class)))
                .check(CORE);
    }

    @Test
    void classesAreFreeOfCycles() {
        slices().assignedFrom(new Cycles()).should().beFreeOfCycles().check(CORE);
    }

    @Test
    void whatIsKeptKnowsNothingOfThreads() {
        noClasses()
                .that()
                .resideInAnyPackage(Stream.of("limits", "history", "timers", "tree", "series", "slow")
                        .map(name -> INTERNAL + name)
                        .toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, ThreadLocal.class)
                .check(CORE);
    }

    /** Each of these is a promise for good, so a new one has to be added here on purpose. */
    @Test
    void thePublicTypesAreThoseThatUsersNeed() {
        assertThat(CORE.stream()
                        .filter(type ->
                                type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(type -> !type.getPackageName().contains(".internal"))
                        .map(type -> type.getSimpleName()))
                .containsOnly(
                        "CpuTimed",
                        "CpuTag",
                        "CpuTimes",
                        "CpuTimer",
                        "ScopedTimer",
                        "Pause",
                        "Clocks",
                        "CpuClock",
                        "ManualClocks",
                        "ClockReport",
                        "Profiler",
                        "CallTree",
                        "Section",
                        "Bench",
                        "Candidate",
                        "Measurement",
                        "Growth",
                        "ProgressBar",
                        "BusyWait",
                        "ProcessMemory");
    }
}
