package io.github.cputimed.autoconfigure.internal.methods.woven;

import io.github.cputimed.agent.internal.weave.Advice;
import io.github.cputimed.agent.internal.weave.Site;
import io.github.cputimed.internal.timers.CallTimer;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** A woven method's timer depends on the class of its object, as a proxied one's does. This remembers it for each. */
final class WovenMethod implements Advice {

    /** Objects of further classes are timed as those of the class that declares the method. */
    private static final int MAX_CLASSES = 32;

    private final Site site;
    private final WovenMethodResolver resolver;
    private volatile @Nullable Known known;

    /** It holds the class weakly. That of a static method, and of the objects past the limit, is {@code Void}. */
    private static final class Known extends WeakReference<Class<?>> {

        final @Nullable WovenCall call;
        final @Nullable CallTimer timer;
        final @Nullable Known next;
        final int count;

        Known(Class<?> type, @Nullable WovenCall call, @Nullable Known next) {
            super(type);
            this.call = call;
            this.timer = call == null ? null : call.timer;
            this.next = next;
            this.count = next == null ? 1 : next.count + 1;
        }
    }

    WovenMethod(Site site, WovenMethodResolver resolver) {
        this.site = site;
        this.resolver = resolver;
    }

    @Override
    public Object @Nullable [] enter(@Nullable Object receiver, @Nullable Object @Nullable [] arguments) {
        Class<?> type = receiver == null ? Void.class : receiver.getClass();
        Known latest = known;
        // A method that is switched off should cost next to nothing, so this takes as few loads as it can.
        if (latest != null && latest.timer != null && !latest.timer.isEnabled() && latest.get() == type) {
            return null;
        }
        WovenCall call = find(type);
        return call == null ? null : call.enter(receiver, arguments);
    }

    private @Nullable WovenCall find(Class<?> type) {
        Known found = lookUp(type);
        return found != null ? found.call : resolve(type);
    }

    private @Nullable Known lookUp(Class<?> type) {
        Known each = known;
        while (each != null && each.get() != type) {
            each = each.next;
        }
        return each;
    }

    private @Nullable WovenCall resolve(Class<?> type) {
        Known first = known;
        if (first != null && first.count >= MAX_CLASSES && type != Void.class) {
            return find(Void.class);
        }
        if (!resolver.isReady()) {
            return null;
        }
        WovenCall call = resolver.resolve(site, type == Void.class ? null : type);
        synchronized (this) {
            // Threads that raced here add one entry between them.
            Known raced = lookUp(type);
            if (raced != null) {
                return raced.call;
            }
            known = new Known(type, call, known);
        }
        return call;
    }
}
