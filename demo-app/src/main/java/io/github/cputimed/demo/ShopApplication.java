package io.github.cputimed.demo;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;

/** Starts the shop and says where to look. */
@SpringBootApplication
public class ShopApplication {

    public static void main(String[] args) {
        SpringApplication.run(ShopApplication.class, args);
    }

    @EventListener
    void printUrls(ApplicationReadyEvent ready) {
        String base = Traffic.baseUrl(ready.getApplicationContext().getEnvironment());
        System.out.printf(
                "%nThe shop is open. Look at:%n"
                        + "  %1$s/actuator/cputimed/ui   table and flame graph%n"
                        + "  %1$s/actuator/cputimed      the same as JSON%n"
                        + "  %1$s/actuator/prometheus    what Prometheus scrapes%n%n",
                base);
    }
}
