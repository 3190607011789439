package io.github.cputimed.profile;

import io.github.cputimed.Pause;
import io.github.cputimed.internal.ledger.Block;
import io.github.cputimed.internal.ledger.Outcome;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An open section of a {@link Profiler}. It belongs to the thread that opened it, and none of its methods throws.
 *
 * <p>Closing it also closes the sections still open inside it, and closing it again does nothing. Closed on another
 * thread, it records wall time alone. Never closed, it is not counted.
 */
@SuppressWarnings("EmptyCatch") // Out of stack, even a call to say so would fail.
public final class Section implements AutoCloseable {

    private static final Pause NO_PAUSE = () -> {};

    // Linked here, since a lambda that fails to link at the end of the stack may never link again.
    private static final Consumer<Block> PAUSE = Block::pause;
    private static final Consumer<Block> RESUME = Block::resume;

    @SuppressWarnings("UnnecessaryLambda")
    private static final Consumer<Block> CLOSE = open -> open.close(Outcome.SUCCESS);

    private final @Nullable Sections sections;
    private final @Nullable Block block;
    private @Nullable Section lap;

    Section(@Nullable Sections sections, @Nullable Block block) {
        this.sections = sections;
        this.block = block;
    }

    /** Ends this section's current step, if any, and begins the next as its child. The last ends with the section. */
    public void next(String step) {
        if (sections != null && block != null && block.isOpenHere()) {
            if (lap != null) {
                lap.close();
            }
            lap = sections.open(step);
        }
    }

    /** Leaves an island of code out of this section and its current step. It still counts for their caller. */
    public Pause pause() {
        if (sections == null || block == null || !block.isOpenHere()) {
            return NO_PAUSE;
        }
        Island island = null;
        try {
            island = new Island(sections, block);
            island.ofLap = lap == null ? NO_PAUSE : lap.pause();
            sections.guarded(block, PAUSE);
            island.paused = true;
        } catch (VirtualMachineError ignored) {
        }
        return island == null ? NO_PAUSE : island;
    }

    @Override
    public void close() {
        if (sections != null && block != null) {
            block.left = true;
            try {
                sections.guarded(block, CLOSE);
            } catch (VirtualMachineError ignored) {
            }
        }
    }

    /** One pause, which ends only once, and only on the section's thread. */
    private static final class Island implements Pause {
        private final Sections sections;
        private final Block block;
        private Pause ofLap = NO_PAUSE;
        private boolean paused;

        Island(Sections sections, Block block) {
            this.sections = sections;
            this.block = block;
        }

        @Override
        public void close() {
            try {
                if (paused && block.isOpenHere()) {
                    sections.guarded(block, RESUME);
                    paused = false;
                }
                ofLap.close();
            } catch (VirtualMachineError ignored) {
            }
        }
    }
}
