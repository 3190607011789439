package com.acme.alone;

import io.github.cputimed.CpuTimed;
import io.github.cputimed.testing.Burn;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;

/** The smallest user of the starter. It prints its scrape. */
@SpringBootConfiguration
@EnableAutoConfiguration
@Import(Batch.Job.class)
public class Batch {

    public static class Job {
        @CpuTimed
        public void run() {
            Burn.cpuMillis(5);
        }
    }

    public static void main(String[] args) {
        try (ConfigurableApplicationContext context = SpringApplication.run(Batch.class, args)) {
            context.getBean(Job.class).run();
            System.out.println(context.getBean(PrometheusMeterRegistry.class).scrape());
        }
    }
}
