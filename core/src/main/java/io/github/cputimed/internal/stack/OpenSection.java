package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.calls.Call;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** A call that the application opens and closes by hand, and so may close out of order or on another thread. */
public final class OpenSection extends Handle {
    /** Set by whoever tried. {@link #left} cannot tell that, as another thread sets it too, while this one runs on inside. */
    public boolean failedToClose;

    /** Whatever can close it. Once that is collected, the section counts as left. */
    public @Nullable WeakReference<Object> closer;

    public final Call call;

    /** An open section of the same name, which stands still while this one runs so that no time counts twice. */
    final @Nullable OpenSection twin;

    OpenSection(Call call, @Nullable OpenSection twin) {
        this.call = call;
        this.twin = twin;
    }

    public boolean isOpenHere() {
        return !isDead() && thread == Thread.currentThread();
    }

    @Override
    boolean isDead() {
        return left || (closer != null && closer.refersTo(null));
    }

    @Override
    boolean isLeftByItsThread() {
        return failedToClose;
    }
}
