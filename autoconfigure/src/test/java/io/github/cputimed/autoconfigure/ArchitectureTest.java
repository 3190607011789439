package io.github.cputimed.autoconfigure;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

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
}
