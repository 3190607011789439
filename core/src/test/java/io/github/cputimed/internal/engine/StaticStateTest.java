package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.replay.Replay;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.LogWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class StaticStateTest {

    @Test
    void everyClassOfTheAccountingWithStaticStateIsInitialisedWithTheEngine() {
        List<Class<?>> withState = new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .importPackagesOf(
                                CallTracker.class,
                                Log.class,
                                LogWriter.class,
                                Replay.class,
                                Call.class,
                                Series.class,
                                Usage.class,
                                Tally.class,
                                StackHeadroom.class)
                        .stream()
                        .filter(type -> type.getStaticInitializer().isPresent())
                        .<Class<?>>map(JavaClass::reflect)
                        .toList();

        assertThat(withState).isNotEmpty().isSubsetOf(TimingEngine.STATIC_STATE);
    }
}
