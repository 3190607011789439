package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.CpuTimed;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;

class OrderTest {

    @CpuTimed
    static class Orders {
        @Transactional
        public void save() {
            App.compute(1);
        }

        @Cacheable("prices")
        public int price() {
            return 42;
        }
    }

    static class SlowCommits extends AbstractPlatformTransactionManager {
        @Override
        protected Object doGetTransaction() {
            return new Object();
        }

        @Override
        protected void doBegin(Object transaction, TransactionDefinition definition) {}

        @Override
        protected void doCommit(DefaultTransactionStatus status) {
            App.idle(30);
        }

        @Override
        protected void doRollback(DefaultTransactionStatus status) {}
    }

    @EnableTransactionManagement
    @EnableCaching
    static class DefaultOrder {}

    @EnableTransactionManagement(order = 10)
    @EnableCaching(order = 10)
    static class ExplicitOrder {}

    @Test
    void byDefaultTheCommitAndCacheHitsCount() {
        check(App.with(DefaultOrder.class), 31, 2);
    }

    @Test
    void aHigherOrderMovesTheTimerInside() {
        check(App.with(ExplicitOrder.class).withPropertyValues("cputimed.order=11"), 1, 1);
    }

    private static void check(ApplicationContextRunner runner, double saveMillis, int priceCalls) {
        App.run(
                runner.withUserConfiguration(Orders.class, SlowCommits.class)
                        .withBean(ConcurrentMapCacheManager.class, () -> new ConcurrentMapCacheManager()),
                app -> {
                    Orders orders = app.bean(Orders.class);
                    orders.save();

                    assertThat(orders.price() + orders.price()).isEqualTo(84);
                    assertThat(app.wallMillis("Orders.save")).isEqualTo(saveMillis);
                    assertThat(app.calls("Orders.price")).isEqualTo(priceCalls);
                });
    }
}
