package io.github.cputimed.benchmarks;

import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;

/** A quiet Boot application with a Prometheus registry. */
@SpringBootConfiguration
@EnableAutoConfiguration
class Boot {

    static SpringApplicationBuilder with(Class<?>... beans) {
        return new SpringApplicationBuilder(Boot.class)
                .sources(beans)
                .web(WebApplicationType.NONE)
                .properties("spring.main.banner-mode=off", "logging.level.root=warn");
    }
}
