package io.github.cputimed.internal.writer;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** A call that is opened and closed by hand, and so may be closed twice, out of order, on another thread or never. */
public final class OpenSection extends Frame {
    public final Thread thread = Thread.currentThread();

    /** Set by whoever tried. {@link #left} cannot tell that, as another thread sets it too, while this one runs on inside. */
    public boolean failedToClose;

    /** Whatever can close it. Once that is collected, the section counts as left. */
    public @Nullable WeakReference<Object> closer;

    /** An open section of the same name, which stands still while this one runs so that no time counts twice. */
    public @Nullable OpenSection twin;

    /** Whether it is a section of the same name further out, and no call of its own. */
    public boolean isRecursion;

    public boolean isOpenHere() {
        return !isDead() && thread == Thread.currentThread();
    }

    @Override
    public boolean isDead() {
        return left || (closer != null && closer.refersTo(null));
    }

    @Override
    boolean isLeftByItsThread() {
        return failedToClose;
    }
}
