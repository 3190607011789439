package io.github.cputimed.benchmarks;

import io.github.cputimed.CpuTag;
import io.github.cputimed.internal.ledger.Ledger;
import io.micrometer.core.aop.TimedAspect;
import net.bull.javamelody.MonitoringSpringInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ApplicationContext;

/** The rows of the overhead table. */
public enum Subject {
    BARE("Bare proxy"),
    FLOOR("Floor"),
    CPU_TIMED("`@CpuTimed`"),
    NO_ALLOCATION("- `measure.allocation=false`"),
    HISTOGRAM("- `histogram=true`"),
    USER_SYSTEM("- `measure.user-system=true`"),
    NO_WINDOW("- `clock.window=0`"),
    SLOW("- `slow.wall=1s`"),
    TAGGED("- with a `@CpuTag`"),
    SWITCHED_OFF("- switched off at run time"),
    TIMED_ASPECT("`@Timed`, bare `TimedAspect`"),
    TIMED_BOOT("`@Timed`, as Boot wires it"),
    OBSERVED("`@Observed`"),
    JAVA_MELODY("JavaMelody"),
    OBVIOUS("Obvious aspect");

    final String label;

    Subject(String label) {
        this.label = label;
    }

    Target create() {
        return switch (this) {
            case BARE -> Peers.intercepted(new Target(), MethodInvocation::proceed);
            case FLOOR -> Peers.intercepted(new Target(), Peers.floor(Peers.prometheus()));
            case CPU_TIMED -> cpuTimed().getBean(Target.class);
            case NO_ALLOCATION -> cpuTimed("cputimed.measure.allocation=false").getBean(Target.class);
            case HISTOGRAM -> cpuTimed("cputimed.histogram=true").getBean(Target.class);
            case USER_SYSTEM -> cpuTimed("cputimed.measure.user-system=true").getBean(Target.class);
            case NO_WINDOW -> cpuTimed("cputimed.clock.window=0").getBean(Target.class);
            case SLOW -> cpuTimed("cputimed.slow.wall=1s").getBean(Target.class);
            case TAGGED ->
                Boot.with(Tagged.class).run("--cputimed.tag-keys=tenant").getBean(Target.class);
            case SWITCHED_OFF -> switchedOff();
            case TIMED_ASPECT -> Peers.advised(new Target(), new TimedAspect(Peers.prometheus()));
            case TIMED_BOOT -> micrometerWithout("observedAspect");
            case OBSERVED -> micrometerWithout("timedAspect");
            case JAVA_MELODY -> Peers.intercepted(new Target(), new MonitoringSpringInterceptor());
            case OBVIOUS -> Peers.advised(new Target(), new Peers.ObviousAspect(Peers.prometheus()));
        };
    }

    private static ApplicationContext cpuTimed(String... properties) {
        return Boot.with(Target.class).properties(properties).run();
    }

    private static Target switchedOff() {
        ApplicationContext context = cpuTimed();
        context.getBean(Ledger.class).setEnabled(false);
        return context.getBean(Target.class);
    }

    /** One property turns on both of Micrometer's aspects. */
    private static Target micrometerWithout(String aspectBean) {
        return Boot.with(Target.class)
                .properties("cputimed.enabled=false", "management.observations.annotations.enabled=true")
                .initializers(context -> context.addBeanFactoryPostProcessor(
                        beans -> ((BeanDefinitionRegistry) beans).removeBeanDefinition(aspectBean)))
                .run()
                .getBean(Target.class);
    }

    /** Tags the empty method, which is also the innermost of the nested ones. */
    public static class Tagged extends Target {
        @Override
        public void empty(@CpuTag("tenant") String tenant) {}
    }
}
