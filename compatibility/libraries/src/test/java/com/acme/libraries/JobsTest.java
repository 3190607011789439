package com.acme.libraries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.testing.Burn;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobDataMap;
import org.quartz.JobDetail;
import org.quartz.JobExecutionContext;
import org.quartz.JobExecutionException;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.listeners.JobListenerSupport;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.quartz.autoconfigure.SchedulerFactoryBeanCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker;

class JobsTest {
    public static class Digest implements Job {
        @Override
        public void execute(JobExecutionContext context) {
            Burn.cpuMillis(30);
            if (context.getMergedJobDataMap().containsKey("fail")) {
                throw new IllegalStateException("failed");
            }
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Quartz {}

    static class Orders {
        final CountDownLatch heard = new CountDownLatch(1);

        @KafkaListener(topics = "orders", groupId = "shop")
        public void on(String order) {
            Burn.cpuMillis(30);
            heard.countDown();
        }
    }

    static class Invoices {
        @RabbitListener(queues = "invoices", autoStartup = "false")
        public void on(String invoice) {}
    }

    private static String notes(Started app) {
        return app.context().getBean(TimedApplication.class).notebook().notes().toString();
    }

    @ParameterizedTest
    @CsvSource({"simple, false", "direct, false", "direct, true"})
    void anUnobservedRabbitListenersNoteNamesThePropertyOfItsContainerType(String type, boolean observed) {
        String property = "spring.rabbitmq.listener." + type + ".observation-enabled";
        try (Started app = Started.of(
                WebApplicationType.NONE,
                List.of(Quartz.class, Invoices.class),
                "spring.rabbitmq.listener.type=" + type,
                property + "=" + observed)) {
            assertThat(notes(app).contains(property)).isEqualTo(!observed);
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class FailingHistory {
        @Bean
        SchedulerFactoryBeanCustomizer history() {
            return factory -> factory.setGlobalJobListeners(new JobListenerSupport() {
                @Override
                public String getName() {
                    return "history";
                }

                @Override
                public void jobWasExecuted(JobExecutionContext context, JobExecutionException failure) {
                    throw new IllegalArgumentException("The database is down.");
                }
            });
        }
    }

    @ParameterizedTest
    @CsvSource({"false, false", "true, false", "false, true"})
    void aQuartzJobIsACallWithTheOutcomeOfEachRun(boolean lazy, boolean anotherListenerFails)
            throws SchedulerException {
        try (Started app = Started.of(
                WebApplicationType.NONE,
                anotherListenerFails ? List.of(Quartz.class, FailingHistory.class) : List.of(Quartz.class),
                "logging.level.org.quartz=off",
                "spring.main.lazy-initialization=" + lazy)) {
            Scheduler scheduler = app.context().getBean(Scheduler.class);
            JobDetail job = JobBuilder.newJob(Digest.class).storeDurably().build();
            scheduler.addJob(job, false);
            scheduler.triggerJob(job.getKey());
            scheduler.triggerJob(job.getKey(), new JobDataMap(Map.of("fail", "yes")));

            assertThat(app.cpu("Digest.execute", "none", 1).totalTime(TimeUnit.MILLISECONDS))
                    .isGreaterThan(29);
            assertThat(app.cpu("Digest.execute", "IllegalStateException", 1).totalTime(TimeUnit.MILLISECONDS))
                    .isGreaterThan(29);
            assertThat(app.context()
                            .getBean(TimedApplication.class)
                            .engine()
                            .inspector()
                            .openCalls())
                    .isEmpty();
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void aKafkaListenerIsTimedOnceItIsObservedAndUntilThenANoteNamesTheProperty() throws InterruptedException {
        String property = "spring.kafka.listener.observation-enabled";
        EmbeddedKafkaKraftBroker broker = new EmbeddedKafkaKraftBroker(1, 1, "orders");
        broker.afterPropertiesSet();
        try {
            for (boolean observed : new boolean[] {false, true}) {
                try (Started app = Started.of(
                        WebApplicationType.NONE,
                        List.of(Quartz.class, Orders.class),
                        "spring.kafka.bootstrap-servers=" + broker.getBrokersAsString(),
                        "spring.kafka.consumer.auto-offset-reset=earliest",
                        property + "=" + observed)) {
                    var unused = app.context().getBean(KafkaTemplate.class).send("orders", "one");
                    assertThat(app.context().getBean(Orders.class).heard.await(60, TimeUnit.SECONDS))
                            .isTrue();

                    assertThat(notes(app).contains(property)).isEqualTo(!observed);
                    if (observed) {
                        String name = await().until(
                                        () -> app.names().stream()
                                                .filter(each -> each.contains("orders"))
                                                .findAny(),
                                        Optional::isPresent)
                                .orElseThrow();
                        assertThat(app.cpu(name, "none", 1).totalTime(TimeUnit.MILLISECONDS))
                                .isGreaterThan(29);
                    }
                }
            }
        } finally {
            broker.destroy();
        }
    }
}
