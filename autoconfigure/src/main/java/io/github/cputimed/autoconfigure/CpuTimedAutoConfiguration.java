package io.github.cputimed.autoconfigure;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;

/** Sets CpuTimed up. Name it to exclude it, or to import it into a test slice. */
@AutoConfiguration(afterName = "org.springframework.boot.autoconfigure.aop.AopAutoConfiguration")
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Import(TimingConfiguration.class)
public final class CpuTimedAutoConfiguration {

    CpuTimedAutoConfiguration() {}
}
