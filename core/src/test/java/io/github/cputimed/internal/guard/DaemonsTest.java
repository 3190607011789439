package io.github.cputimed.internal.guard;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.testing.Burn;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

class DaemonsTest {
    /** Stands on the stack while the thread is made. */
    public static final class Plugin implements Executor {
        @Override
        public void execute(Runnable task) {
            task.run();
        }
    }

    private static final class Disposable extends ClassLoader {
        Executor plugin() throws Exception {
            try (InputStream file = Plugin.class.getResourceAsStream("DaemonsTest$Plugin.class")) {
                byte[] code = file.readAllBytes();
                return defineClass(null, code, 0, code.length)
                        .asSubclass(Executor.class)
                        .getConstructor()
                        .newInstance();
            }
        }
    }

    private final List<Thread> threads = new ArrayList<>();

    @Test
    void aThreadDoesNotKeepTheClassLoaderOfTheCodeThatMadeIt() throws Exception {
        WeakReference<ClassLoader> loader = createFromAPlugin();

        var unused = Burn.liveHeapBytes();

        assertThat(loader.get()).isNull();
        assertThat(threads).singleElement().matches(Thread::isDaemon);
    }

    private WeakReference<ClassLoader> createFromAPlugin() throws Exception {
        Disposable loader = new Disposable();
        loader.plugin().execute(() -> threads.add(DaemonThreads.create("test", () -> {})));
        return new WeakReference<>(loader);
    }
}
