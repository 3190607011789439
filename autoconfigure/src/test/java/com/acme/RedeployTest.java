package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.Threads;
import io.github.cputimed.testing.Tools;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Loads the application, the library and Spring in a class loader of their own, as a servlet container would. */
class RedeployTest {

    /** Uses every kind of per-thread state on a thread that outlives it. */
    public static class Deployment implements Consumer<Executor> {
        @Override
        public void accept(Executor pool) {
            Hooks.enableAutomaticContextPropagation();
            App.run(App.onRealClocks(Worker.class, Pipelines.class), app -> {
                Profiler profiler = app.bean(Profiler.class);
                Worker worker = app.bean(Worker.class);
                CompletableFuture.runAsync(
                                () -> {
                                    worker.outer(
                                            () -> profiler.wrap(Runnable::run).execute(() -> worker.inner(() -> {})));
                                    app.bean(Pipelines.class)
                                            .mono(() -> Mono.just(1))
                                            .block();
                                    profiler.section("never closed");
                                },
                                pool)
                        .join();
                assertThat(worker.stage(CompletableFuture<String>::new).complete("done"))
                        .isTrue();
                assertThat(app.calls("inner") + app.calls("mono") + app.calls("stage"))
                        .isEqualTo(3);
            });
            Schedulers.shutdownNow();
        }
    }

    /** Needs a JVM in which soft references do not linger, as the JDK's own caches hold classes by them. */
    static class Container {
        @Test
        void undeploy() throws Exception {
            ExecutorService pool = Executors.newSingleThreadExecutor();
            pool.submit(() -> {}).get();

            WeakReference<ClassLoader> loader = deploy(pool);
            // Java 17 caches the component type of the record that last linked equals or hashCode, be it anyone's.
            // This record takes that place. A component of type Object would not, as it bypasses the cache.
            record Latest(String value) {}
            assertThat(new HashSet<>(List.of(new Latest("same"), new Latest("same"))))
                    .hasSize(1)
                    .asString()
                    .isNotEmpty();

            await().atMost(Duration.ofSeconds(20))
                    .pollInterval(Duration.ofMillis(500))
                    .until(() -> {
                        System.gc();
                        return loader.get() == null;
                    });
            pool.shutdown();
        }

        @SuppressWarnings("unchecked")
        private static WeakReference<ClassLoader> deploy(Executor pool) throws Exception {
            List<URL> classPath = new ArrayList<>();
            for (Path entry : Child.classPath().toList()) {
                classPath.add(entry.toUri().toURL());
            }
            try (URLClassLoader loader =
                    new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
                        @Override
                        protected Class<?> findClass(String name) throws ClassNotFoundException {
                            return name.startsWith("io.github.cputimed.agent.")
                                    ? Class.forName(name)
                                    : super.findClass(name);
                        }
                    }) {
                Consumer<Executor> deployment = loader.loadClass(Deployment.class.getName())
                        .asSubclass(Consumer.class)
                        .getConstructor()
                        .newInstance();
                Threads.onAnother(() -> {
                    Thread.currentThread().setContextClassLoader(loader);
                    deployment.accept(pool);
                });
                return new WeakReference<>(loader);
            }
        }
    }

    @Test
    void aClosedApplicationsClassLoaderIsCollectedWhilePoolThreadsLiveOn() {
        ForkedTests.run(Tools.java(), List.of("-XX:SoftRefLRUPolicyMSPerMB=0"), Container.class);
    }
}
