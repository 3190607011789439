package io.github.cputimed.profile;

import io.github.cputimed.internal.ledger.Block;
import io.github.cputimed.internal.ledger.Frame;
import io.github.cputimed.internal.ledger.Headroom;
import io.github.cputimed.internal.ledger.Ledger;
import io.github.cputimed.internal.ledger.Series;
import io.github.cputimed.internal.ledger.TimerId;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens sections by name, and keeps our own failures away from the code that they time. */
@SuppressWarnings("EmptyCatch") // Out of stack, even a call to say so would fail.
final class Sections {

    // An adapter made for each call would need stack and heap, outside any guard.
    private static final Function<Supplier<?>, @Nullable Object> GET = Supplier::get;
    private static final Function<Runnable, @Nullable Object> RUN = Sections::runWithoutResult;

    private static final BooleanSupplier IS_RECURSION = Sections::callerIsRecursing;

    private final Ledger ledger;
    private final Map<String, Series> byName = new ConcurrentHashMap<>();

    /** Made here so that no call, which may have run out of stack, is the first to use the class. */
    private final Section off = new Section(null, null);

    Sections(Ledger ledger) {
        this.ledger = ledger;
    }

    Section open(@Nullable String name) {
        try {
            Series series = enabledSeries(name);
            return series == null ? off : new Section(this, Block.open(series, IS_RECURSION));
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            ledger.warnings().fault(fault);
        }
        return off;
    }

    void run(@Nullable String name, Runnable code) {
        time(name, RUN, code);
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The result is the supplier's, and null only if T allows it.
    <T extends @Nullable Object> T get(@Nullable String name, Supplier<T> code) {
        return (T) time(name, GET, code);
    }

    private <C> @Nullable Object time(@Nullable String name, Function<C, @Nullable Object> call, C code) {
        Frame frame = null;
        try {
            Series series = enabledSeries(name);
            frame = series == null ? null : ledger.enter(series);
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            ledger.warnings().fault(fault);
        }
        Throwable failure = null;
        try {
            return call.apply(code);
        } catch (Throwable thrown) {
            failure = thrown;
            throw thrown;
        } finally {
            if (frame != null) {
                frame.left = true;
                try {
                    frame.exitQuietly(failure);
                } catch (VirtualMachineError ignored) {
                }
            }
        }
    }

    void guarded(Block block, Consumer<Block> action) {
        try {
            action.accept(block);
        } catch (Throwable fault) {
            ledger.warnings().fault(fault);
        }
    }

    private static @Nullable Object runWithoutResult(Runnable code) {
        code.run();
        return null;
    }

    private @Nullable Series enabledSeries(@Nullable String name) {
        String key = name == null || name.isBlank() ? TimerId.NONE : name;
        Series series = byName.get(key);
        if (series == null && ledger.isEnabled()) {
            series = ledger.timer(TimerId.ofSection(key)).series(ledger.tags().unset());
            // Names that were cut or folded have no limit, so they must not be remembered.
            if (series.timer().id().name().equals(key)) {
                byName.put(key, series);
            }
        }
        return series != null && series.timer().isEnabled() ? series : null;
    }

    /** Whether the method that is opening a section is also further out on the Java stack. */
    private static boolean callerIsRecursing() {
        Headroom.require();
        return StackWalker.getInstance().walk(frames -> {
            Iterator<StackWalker.StackFrame> outwards =
                    frames.dropWhile(frame -> isOurs(frame.getClassName())).iterator();
            StackWalker.StackFrame opener = outwards.next();
            while (outwards.hasNext()) {
                StackWalker.StackFrame frame = outwards.next();
                if (frame.getClassName().equals(opener.getClassName())
                        && frame.getMethodName().equals(opener.getMethodName())) {
                    return true;
                }
            }
            return false;
        });
    }

    private static boolean isOurs(String className) {
        return Stream.of(Sections.class, Section.class, Profiler.class, Block.class)
                .anyMatch(type -> type.getName().equals(className));
    }
}
