package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cputimed.autoconfigure.CpuTimedAutoConfiguration;
import io.github.cputimed.clock.Clocks;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import jakarta.servlet.Filter;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.ObservationAuthenticationManager;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;

/** Spring Security observes each authentication in its filters. */
class AuthenticationTest {

    @Test
    void eachWayToAuthenticateHasItsTimerBelowTheFiltersWithItsFailures() {
        new WebApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(CpuTimedAutoConfiguration.class))
                .withBean(SimpleMeterRegistry.class)
                .withBean(Clocks.class, () -> App.CLOCKS)
                .withPropertyValues("cputimed.auto=all", "management.endpoints.web.exposure.include=cputimed")
                .run(context -> {
                    App app = new App(context);
                    ObservationRegistry observations = ObservationRegistry.create();
                    observations.observationConfig().observationHandler(context.getBean(ObservationHandler.class));
                    AuthenticationManager manager = new ObservationAuthenticationManager(observations, given -> {
                        App.compute(7);
                        if (given.getCredentials().equals("wrong")) {
                            throw new BadCredentialsException("No.");
                        }
                        return given;
                    });
                    Filter filter = context.getBean("cpuTimedOutermostFilter", FilterRegistrationBean.class)
                            .getFilter();

                    filter.doFilter(new MockHttpServletRequest(), new MockHttpServletResponse(), (in, out) -> {
                        App.compute(2);
                        manager.authenticate(new UsernamePasswordAuthenticationToken("ann", "right"));
                        manager.authenticate(new TestingAuthenticationToken("ann", "right"));
                        assertThatThrownBy(() ->
                                        manager.authenticate(new UsernamePasswordAuthenticationToken("ann", "wrong")))
                                .isInstanceOf(BadCredentialsException.class);
                    });

                    String byPassword = "authenticate usernamepassword";
                    assertThat(app.calls(byPassword, "exception", "none")).isOne();
                    assertThat(app.calls(byPassword, "exception", "BadCredentialsException"))
                            .isOne();
                    assertThat(app.cpuMillis("authenticate testing")).isEqualTo(7);
                    assertThat(app.cpuMillis("filters")).isEqualTo(23);
                    assertThat(app.selfMillis("filters")).isEqualTo(2);
                });
    }
}
