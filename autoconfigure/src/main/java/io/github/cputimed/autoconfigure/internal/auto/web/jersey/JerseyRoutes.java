package io.github.cputimed.autoconfigure.internal.auto.web.jersey;

import io.github.cputimed.autoconfigure.internal.auto.web.servlet.ServletCall;
import io.github.cputimed.autoconfigure.internal.auto.web.servlet.ServletRequests;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import java.util.function.Supplier;
import org.glassfish.jersey.server.ExtendedUriInfo;
import org.glassfish.jersey.server.ResourceConfig;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** Learns from Jersey which resource method a request has matched. */
public final class JerseyRoutes implements BeanPostProcessor {
    private final Supplier<ServletRequests> requests;

    public JerseyRoutes(Supplier<ServletRequests> requests) {
        this.requests = requests;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof ResourceConfig resources) {
            // Before any filter that could turn the request away.
            resources.register(new Matched(requests), 1);
        }
        return bean;
    }

    /** Jersey takes only public classes. */
    public static final class Matched implements ContainerRequestFilter {
        private final Supplier<ServletRequests> requests;

        Matched(Supplier<ServletRequests> requests) {
            this.requests = requests;
        }

        @Override
        public void filter(ContainerRequestContext request) {
            ServletCall call = requests.get().current();
            if (call != null && request.getUriInfo() instanceof ExtendedUriInfo uri) {
                try {
                    StringBuilder path = new StringBuilder();
                    uri.getMatchedTemplates().forEach(template -> path.insert(0, "/" + template.getTemplate()));
                    call.mappedBelowItsServlet(path.toString());
                } catch (Throwable fault) {
                    call.tracker.fault(fault);
                }
            }
        }
    }
}
