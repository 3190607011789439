package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.endpoint.CpuTimedEndpoint;
import io.github.cputimed.autoconfigure.internal.select.Inventory;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The actuator endpoint, where the application has the actuator and exposes it. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
final class EndpointConfiguration {

    @Bean
    @ConditionalOnAvailableEndpoint
    static CpuTimedEndpoint cpuTimedEndpoint(Inventory cpuTimedInventory) {
        return new CpuTimedEndpoint(cpuTimedInventory::ledger, cpuTimedInventory::skipped);
    }
}
