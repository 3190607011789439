package com.acme.same;

import com.acme.Server;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.springframework.beans.factory.config.CustomScopeConfigurer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.context.support.SimpleThreadScope;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.stereotype.Component;

final class ExecutorCases {
    private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

    private ExecutorCases() {}

    private record Ranked(int rank, List<Integer> order) implements Runnable {
        @Override
        public void run() {
            order.add(rank);
        }
    }

    @Configuration
    static class Pools {
        @Bean
        ThreadPoolTaskExecutor taskExecutor() {
            return new ThreadPoolTaskExecutor();
        }

        @Bean
        ConcurrentTaskExecutor forkJoin() {
            return new ConcurrentTaskExecutor(new ForkJoinPool(2));
        }

        @Bean
        TaskExecutorAdapter carrying() {
            return new TaskExecutorAdapter(
                    new ThreadPoolExecutor(0, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>()) {
                        @Override
                        public <T> Future<T> submit(Callable<T> task) {
                            String tenant = TENANT.get();
                            return super.submit(() -> {
                                TENANT.set(tenant);
                                return task.call();
                            });
                        }
                    });
        }

        @Bean
        TaskExecutorAdapter ranking() {
            return new TaskExecutorAdapter(task -> ((Ranked) task).run());
        }

        @Bean
        @Scope(value = "thread", proxyMode = ScopedProxyMode.TARGET_CLASS)
        SimpleAsyncTaskExecutor scoped() {
            SimpleAsyncTaskExecutor executor = new SimpleAsyncTaskExecutor();
            executor.setTaskDecorator(task -> {
                String tenant = TENANT.get();
                return () -> {
                    TENANT.set(tenant);
                    task.run();
                };
            });
            return executor;
        }

        @Bean
        static CustomScopeConfigurer scopes() {
            CustomScopeConfigurer scopes = new CustomScopeConfigurer();
            scopes.addScope("thread", new SimpleThreadScope());
            return scopes;
        }
    }

    private static AsyncTaskExecutor pool(Server server, String name) {
        return server.context().getBean(name, AsyncTaskExecutor.class);
    }

    @Component
    static class ForkJoin implements Case {
        @Override
        public Object observe(Server server) throws Exception {
            AsyncTaskExecutor pool = pool(server, "forkJoin");
            return pool.submit(() -> leaves(pool, 4)).get(30, TimeUnit.SECONDS);
        }

        private static int leaves(AsyncTaskExecutor pool, int depth) throws Exception {
            if (depth == 0) {
                return 1;
            }
            Future<Integer> left = pool.submit(() -> leaves(pool, depth - 1));
            Future<Integer> right = pool.submit(() -> leaves(pool, depth - 1));
            return right.get() + left.get();
        }
    }

    @Component
    static class Tenants implements Case {
        @Override
        public Object observe(Server server) throws Exception {
            TENANT.set("acme");
            try {
                return List.of(
                        pool(server, "carrying").submit(TENANT::get).get(),
                        pool(server, "scoped").submit(TENANT::get).get());
            } finally {
                TENANT.remove();
            }
        }
    }

    @Component
    static class TasksOwnClass implements Case {
        @Override
        public Object observe(Server server) {
            List<Integer> order = new ArrayList<>();
            pool(server, "ranking").execute(new Ranked(1, order));
            return order;
        }
    }
}
