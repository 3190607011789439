package com.acme.catalogue;

import io.micrometer.core.annotation.Timed;
import jakarta.servlet.Filter;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.aop.Advisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.MappedInterceptor;

/** Proxies, filters and an interceptor with nothing in them but two readings of the CPU clock. No timing can cost less. */
public class Hollow {
    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Advisor advisor() {
        return new DefaultPointcutAdvisor(
                AnnotationMatchingPointcut.forMethodAnnotation(Timed.class),
                (MethodInterceptor) MethodInvocation::proceed);
    }

    @Bean
    Filter outer() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        return (request, response, chain) -> {
            threads.getCurrentThreadCpuTime();
            chain.doFilter(request, response);
            threads.getCurrentThreadCpuTime();
        };
    }

    @Bean
    Filter inner() {
        return (request, response, chain) -> chain.doFilter(request, response);
    }

    @Bean
    MappedInterceptor interceptor() {
        return new MappedInterceptor(null, new HandlerInterceptor() {});
    }
}
