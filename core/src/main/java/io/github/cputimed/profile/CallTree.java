package io.github.cputimed.profile;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.tree.NodeSnapshot;
import io.github.cputimed.internal.view.TreeTable;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The calls that were made, as a tree that never changes. It is for a test that holds a budget:
 *
 * <pre>{@code
 * CallTree tree = profiler.capture(() -> orders.list());
 * assertThat(tree.calls("SELECT items")).isEqualTo(1);
 * }</pre>
 *
 * <p>No budget passes by mistake. A name that no enabled timer of the profiler has is an {@link IllegalArgumentException}, and a
 * figure that was not measured is an {@link IllegalStateException}. A timer that exists but was not called gives zero.
 */
public final class CallTree {
    private final List<Node> roots;
    private final Set<String> known;
    private final List<NodeSnapshot> snapshots;

    CallTree(List<NodeSnapshot> snapshots, Set<String> known) {
        this.snapshots = snapshots;
        this.roots = snapshots.stream().map(Node::new).toList();
        this.known = known;
    }

    /** The outermost calls, those with the most CPU time first. */
    public List<Node> roots() {
        return roots;
    }

    /** Whether anything was recorded under this name. Unlike the figures, it takes any name. */
    public boolean contains(String name) {
        return named(roots, name, true).findAny().isPresent();
    }

    /** The finished calls of this name, wherever they were made from. */
    public long calls(String name) {
        requireKnown(name);
        return named(roots, name, true).mapToLong(Node::calls).sum();
    }

    /** The CPU time of the calls of this name, with their callees. */
    public Duration cpu(String name) {
        return Duration.ofNanos(sum(name, "CPU time", node -> node.total(Quantity.CPU)));
    }

    /** The elapsed time of the calls of this name. */
    public Duration wall(String name) {
        return Duration.ofNanos(sum(name, "wall time", node -> node.snapshot.totalWall()));
    }

    /** The heap that the calls of this name allocated, with their callees. */
    public long allocatedBytes(String name) {
        return sum(name, "allocation", node -> node.total(Quantity.ALLOCATION));
    }

    /** The tree as the table that {@link Profiler#table()} gives. */
    @Override
    public String toString() {
        return TreeTable.of(snapshots);
    }

    private long sum(String name, String figure, ToLongFunction<Node> amount) {
        requireKnown(name);
        long[] amounts = named(roots, name, false).mapToLong(amount).toArray();
        if (LongStream.of(amounts).anyMatch(each -> each < 0)) {
            throw new IllegalStateException(
                    "The " + figure + " of '" + name + "' was not measured for all its calls.\n" + this);
        }
        return LongStream.of(amounts).sum();
    }

    private void requireKnown(String name) {
        if (!known.contains(Objects.requireNonNull(name, "name")) && !contains(name)) {
            throw new IllegalArgumentException("No timer that is switched on is called '" + name + "'.\n" + this);
        }
    }

    private static Stream<Node> named(List<Node> nodes, String name, boolean alsoInsideItself) {
        return nodes.stream().flatMap(node -> {
            boolean matches = node.name().equals(name);
            return Stream.concat(
                    matches ? Stream.of(node) : Stream.empty(),
                    matches && !alsoInsideItself ? Stream.empty() : named(node.children, name, alsoInsideItself));
        });
    }

    /** The calls to one timer from one place in the tree. A figure that was not measured for all of them is empty. */
    public static final class Node {
        private final NodeSnapshot snapshot;
        private final List<Node> children;

        private Node(NodeSnapshot snapshot) {
            this.snapshot = snapshot;
            this.children = snapshot.children().stream().map(Node::new).toList();
        }

        /** The timer's name. */
        public String name() {
            return snapshot.id().name();
        }

        /** How many calls have finished. */
        public long calls() {
            return snapshot.totals().calls();
        }

        /** CPU time, with callees. */
        public Optional<Duration> cpu() {
            return time(total(Quantity.CPU));
        }

        /** CPU time, less that of timed callees. */
        public Optional<Duration> selfCpu() {
            return time(
                    total(Quantity.CPU) < 0 ? Usage.ABSENT : snapshot.totals().selfCpu());
        }

        /** Elapsed time. */
        public Optional<Duration> wall() {
            return time(snapshot.totalWall());
        }

        /** Heap allocated, with callees. */
        public OptionalLong allocatedBytes() {
            long bytes = total(Quantity.ALLOCATION);
            return bytes < 0 ? OptionalLong.empty() : OptionalLong.of(bytes);
        }

        /** What it called, those with the most CPU time first. */
        public List<Node> children() {
            return children;
        }

        /** It and its callees as a table. */
        @Override
        public String toString() {
            return TreeTable.of(List.of(snapshot));
        }

        private long total(Quantity quantity) {
            return snapshot.totals().callsWith(quantity) < calls() ? Usage.ABSENT : snapshot.total(quantity);
        }

        private static Optional<Duration> time(long nanos) {
            return nanos < 0 ? Optional.empty() : Optional.of(Duration.ofNanos(nanos));
        }
    }
}
