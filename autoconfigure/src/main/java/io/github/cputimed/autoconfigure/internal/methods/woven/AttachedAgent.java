package io.github.cputimed.autoconfigure.internal.methods.woven;

import io.github.cputimed.agent.internal.weave.Advice;
import io.github.cputimed.agent.internal.weave.Application;
import io.github.cputimed.agent.internal.weave.Names;
import io.github.cputimed.agent.internal.weave.Outline;
import io.github.cputimed.agent.internal.weave.Site;
import io.github.cputimed.agent.internal.weave.Weaving;
import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.autoconfigure.internal.methods.aop.ProxiedCallMarker;
import io.github.cputimed.autoconfigure.internal.methods.patterns.BeanPattern;
import io.github.cputimed.autoconfigure.internal.notes.Skipped;
import io.github.cputimed.internal.guard.StaticState;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import java.lang.reflect.Method;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import reactor.util.context.Context;

/** Attaches an application to the agent, and keeps what it has asked for. */
final class AttachedAgent implements AgentAccess, Application {

    private static final int MAX_PATTERNS = 100;
    private static final String DISPUTED =
            "Several applications in this JVM share its class. A call is timed only where it is"
                    + " plainly this one's: on one of its beans, inside one of its timed calls, or under its context class loader.";

    private final Weaving weaving;
    private final ClassLoader loader;
    private final TimedApplication application;
    private final SingletonIdentities owned = new SingletonIdentities();
    private final WantedMethods wanted = new WantedMethods();
    private final WovenMethodResolver resolver = new WovenMethodResolver(wanted, owned);
    private final Map<String, Integer> counts = new LinkedHashMap<>();

    private AttachedAgent(Weaving weaving, ClassLoader loader, TimedApplication application) {
        this.weaving = weaving;
        this.loader = loader;
        this.application = application;
    }

    static @Nullable AgentAccess start(ClassLoader loader, TimedApplication application) {
        Weaving weaving = Weaving.get();
        if (weaving == null) {
            return null;
        }
        StaticState.initialise(List.of(WovenMethod.class, WovenCall.class));
        return new AttachedAgent(weaving, loader, application);
    }

    @Override
    public boolean isOn() {
        return true;
    }

    @Override
    public synchronized void join(Context context) {
        if (resolver.contexts.isEmpty()) {
            resolver.contexts.add(context);
            weaving.attach(this);
        } else {
            resolver.contexts.add(context);
            weaving.reweave(List.of());
        }
    }

    @Override
    public synchronized void leave(Context context) {
        resolver.contexts.removeIf(each -> each.choices() == context.choices());
        List<Class<?>> restored = List.of();
        if (resolver.contexts.isEmpty()) {
            weaving.detach(this);
            restored = wanted.isEmpty() ? List.of() : weaving.woven(this, wanted::mayInclude);
        }
        weaving.reweave(restored);
    }

    @Override
    public Set<Method> weave(List<Method> methods) {
        List<Method> missing = methods.stream()
                .filter(method -> !weaving.isWoven(method)
                        && Names.mayBeWoven(method.getDeclaringClass().getName()))
                .toList();
        if (!missing.isEmpty()) {
            missing.forEach(wanted::add);
            weaving.reweave(missing.stream()
                    .<Class<?>>map(Method::getDeclaringClass)
                    .distinct()
                    .toList());
        }
        return methods.stream().filter(weaving::isWoven).collect(Collectors.toSet());
    }

    @Override
    public void own(Object bean, boolean isAnnotatedByItsFactory) {
        owned.add(bean, isAnnotatedByItsFactory);
    }

    @Override
    public ProxiedCallMarker arrivals() {
        return resolver.arrivals;
    }

    @Override
    public synchronized int add(BeanPattern text, int timerLimit) {
        WeavePattern pattern = new WeavePattern(text);
        Integer known = counts.get(text.toString());
        if (known != null) {
            return known;
        }
        if (counts.size() == MAX_PATTERNS) {
            throw new IllegalArgumentException("There are " + MAX_PATTERNS + " patterns already.");
        }
        Map<String, Integer> found = pattern.count(loader, weaving.loaded(this, pattern::mayMatch));
        int methods = found.values().stream().mapToInt(Integer::intValue).sum();
        if (methods > timerLimit) {
            throw new IllegalArgumentException(
                    "It would weave " + methods + " methods, and cputimed.limits.timers is " + timerLimit + ".");
        }
        counts.put(text.toString(), methods);
        wanted.add(pattern);
        weaving.reweave(weaving.loaded(this, found::containsKey));
        return methods;
    }

    @Override
    public synchronized boolean remove(String text) {
        WeavePattern pattern = wanted.remove(text);
        if (pattern != null) {
            counts.remove(text);
            resolver.forget(pattern::mayMatch);
            weaving.reweave(weaving.woven(this, pattern::mayMatch));
        }
        return pattern != null;
    }

    @Override
    public synchronized Map<String, Integer> patterns() {
        return new LinkedHashMap<>(counts);
    }

    @Override
    public List<Skipped> failures() {
        return weaving.failures(this).entrySet().stream()
                .map(failure ->
                        new Skipped(failure.getKey(), null, "The agent could not weave it: " + failure.getValue()))
                .toList();
    }

    @Override
    public boolean isNamed(String className, String method) {
        return wanted.names(new TimerId(className, method, method));
    }

    @Override
    public boolean opensACall(String className, String method) {
        return resolver.opensACall(className, method);
    }

    @Override
    public @Nullable String patternFor(String className, String method) {
        return Names.mayBeWoven(className) && method.chars().allMatch(Character::isJavaIdentifierPart)
                ? className + "#" + method
                : null;
    }

    @Override
    public ClassLoader loader() {
        return loader;
    }

    @Override
    public boolean mayWant(String className) {
        return wanted.mayInclude(className);
    }

    @Override
    public boolean wants(Outline type, Outline.Member method) {
        return wanted.includes(type, method);
    }

    @Override
    public Advice adviceFor(Site site) {
        return new WovenMethod(site, resolver);
    }

    @Override
    public int claim(@Nullable Object receiver) {
        CallTracker tracker = application.tracker();
        return (owned.isBean(receiver) ? 4 : 0)
                + (tracker != null && tracker.frames().any() ? 2 : 0)
                + (Thread.currentThread().getContextClassLoader() == loader ? 1 : 0);
    }

    @Override
    public void disputed(Site site) {
        application.notebook().note(site.className() + "." + site.name(), DISPUTED);
    }
}
