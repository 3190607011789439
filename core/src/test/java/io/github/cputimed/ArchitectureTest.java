package io.github.cputimed;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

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
