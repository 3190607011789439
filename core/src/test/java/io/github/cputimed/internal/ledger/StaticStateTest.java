package io.github.cputimed.internal.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.cputimed.internal.meter.ThreadMeter;
import io.github.cputimed.internal.stats.Tally;
import java.util.List;
import org.junit.jupiter.api.Test;

class StaticStateTest {

    @Test
    void everyClassOfTheAccountingWithStaticStateIsInitialisedWithTheLedger() {
        List<Class<?>> withState = new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .importPackagesOf(Ledger.class, ThreadMeter.class, Tally.class)
                        .stream()
                        .filter(type ->
                                type.getStaticInitializer().isPresent() && !type.isEquivalentTo(StaticState.class))
                        .<Class<?>>map(JavaClass::reflect)
                        .toList();

        assertThat(withState).isNotEmpty().isSubsetOf(StaticState.OF_THE_LEDGER);
    }
}
