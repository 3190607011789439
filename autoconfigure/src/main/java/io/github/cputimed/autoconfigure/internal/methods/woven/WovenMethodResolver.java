package io.github.cputimed.autoconfigure.internal.methods.woven;

import io.github.cputimed.agent.internal.weave.Site;
import io.github.cputimed.autoconfigure.internal.methods.aop.ProxiedCallMarker;
import io.github.cputimed.autoconfigure.internal.methods.aop.TimedMethod;
import io.github.cputimed.autoconfigure.internal.methods.inventory.WovenChoices;
import io.github.cputimed.autoconfigure.internal.methods.selection.MethodSpec;
import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.timers.CallTimer;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds how a woven method is to be timed, at its first call on an object of each class. */
final class WovenMethodResolver {

    final List<AgentAccess.Context> contexts = new CopyOnWriteArrayList<>();
    final ProxiedCallMarker arrivals = new ProxiedCallMarker();

    private final WantedMethods wanted;
    private final SingletonIdentities owned;
    private final Map<String, CallTimer> timers = new ConcurrentHashMap<>();

    /** Resolving runs much code, and some of that may be woven. */
    private final Set<Thread> busy = ConcurrentHashMap.newKeySet();

    WovenMethodResolver(WantedMethods wanted, SingletonIdentities owned) {
        this.wanted = wanted;
        this.owned = owned;
    }

    /** Whether this thread can resolve now. If not, its call goes untimed. */
    boolean isReady() {
        return !busy.contains(Thread.currentThread()) && StackHeadroom.isLeft();
    }

    /** Null if the method is not timed. Without a receiver's class, the one that declares the method stands in. */
    @Nullable
    WovenCall resolve(Site site, @Nullable Class<?> receiver) {
        busy.add(Thread.currentThread());
        try {
            Method method = site.method();
            return resolve(site, method, receiver == null ? method.getDeclaringClass() : receiver);
        } catch (ReflectiveOperationException | RuntimeException | LinkageError fault) {
            contexts.stream()
                    .limit(1)
                    .forEach(context ->
                            context.running().get().engine().warnings().fault(fault));
            return null;
        } finally {
            busy.remove(Thread.currentThread());
        }
    }

    boolean opensACall(String className, String method) {
        CallTimer timer = timers.get(className + "#" + method);
        return timer != null && timer.isEnabled();
    }

    void forget(Predicate<String> classNames) {
        timers.keySet().removeIf(key -> classNames.test(key.substring(0, key.indexOf('#'))));
    }

    /** A method that a proxy times too must have the proxy's timer, or it would count twice. */
    private @Nullable WovenCall resolve(Site site, Method method, Class<?> receiver) {
        boolean byPattern = wanted.byPattern(method);
        for (AgentAccess.Context context : contexts) {
            WovenChoices.Choice choice = context.choices().find(method, receiver);
            if (choice != null && (choice.isAnnotated() || byPattern)) {
                return bind(site, choice.spec(), context, choice.onlyOnItsBean() && !byPattern ? owned : null);
            }
        }
        if (!byPattern) {
            return null;
        }
        MethodSpec spec = MethodSpec.plain(method);
        boolean excluded = contexts.stream()
                .flatMap(context -> context.exclude().stream())
                .anyMatch(pattern -> pattern.matches(spec.id()));
        return !excluded && !contexts.isEmpty() ? bind(site, spec, contexts.get(0), null) : null;
    }

    private WovenCall bind(
            Site site, MethodSpec spec, AgentAccess.Context context, @Nullable SingletonIdentities only) {
        TimedMethod timed = new TimedMethod(spec, context.running().get());

        timed.timer().wanted(true);
        if (!timed.timer().isOverflow()) {
            timers.put(site.className() + "#" + site.name(), timed.timer());
        }
        return new WovenCall(site, timed, only, ProxiedCallMarker.mayBeDeferred(spec.method()) ? arrivals : null);
    }
}
