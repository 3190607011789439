package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

/**
 * The call tree in pprof's format. Each timer is a function, and each node a sample with its self figure. A profile has one type of sample, as
 * Pyroscope names a whole profile by it. The numbers of the fields are those of pprof's {@code profile.proto}.
 */
final class Pprof {
    private final Metric metric;
    private final Message profile = new Message();
    private final Map<String, Integer> strings = new LinkedHashMap<>(Map.of("", 0));
    private final Map<TimerId, Integer> functions = new LinkedHashMap<>();
    private final Deque<Integer> innermostFirst = new ArrayDeque<>();

    private Pprof(Metric metric) {
        this.metric = metric;
    }

    static byte[] of(List<NodeSnapshot> roots, History.Kept kept, Metric metric) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            new Pprof(metric).profile(roots, kept).bytes.writeTo(out);
        } catch (IOException inMemory) {
            throw new UncheckedIOException(inMemory);
        }
        return bytes.toByteArray();
    }

    private Message profile(List<NodeSnapshot> roots, History.Kept kept) {
        Message type = new Message().number(1, indexOf(metric.sampleType)).number(2, indexOf(metric.unit));
        profile.message(1, type);
        roots.forEach(this::addSamples);
        // A mapping that has its functions keeps pprof from looking for a binary.
        profile.message(3, new Message().number(1, 1).number(7, 1));
        functions.forEach((timer, id) -> profile.message(
                        4, new Message().number(1, id).number(2, 1).message(4, new Message().number(1, id)))
                .message(
                        5,
                        new Message()
                                .number(1, id)
                                .number(2, indexOf(timer.name()))
                                .number(4, indexOf(timer.className()))));
        if (roots.stream().anyMatch(root -> root.totals().sampled() >= 0)
                && metric != Metric.CALLS
                && metric != Metric.WALL) {
            profile.number(13, indexOf("Inside a busy route, each call's share is an estimate."));
        }
        strings.keySet().forEach(text -> profile.bytes(6, text.getBytes(StandardCharsets.UTF_8)));
        return profile.number(9, ChronoUnit.NANOS.between(Instant.EPOCH, kept.from()))
                .number(10, kept.nanos())
                .message(11, type)
                .number(12, 1);
    }

    private void addSamples(NodeSnapshot node) {
        innermostFirst.push(functions.computeIfAbsent(node.id(), any -> functions.size() + 1));
        long value = metric.selfOf(node);
        if (value > 0) {
            Message sample = new Message();
            innermostFirst.forEach(location -> sample.number(1, location));
            profile.message(2, sample.number(2, value));
        }
        node.children().forEach(this::addSamples);
        innermostFirst.pop();
    }

    private int indexOf(String text) {
        return strings.computeIfAbsent(text, any -> strings.size());
    }

    /** The two kinds of field that the format needs of Protocol Buffers, which is too large a dependency for them. */
    private static final class Message {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        Message number(int field, long value) {
            varint(8L * field);
            varint(value);
            return this;
        }

        Message message(int field, Message inner) {
            return bytes(field, inner.bytes.toByteArray());
        }

        Message bytes(int field, byte[] content) {
            varint(8L * field + 2);
            varint(content.length);
            bytes.writeBytes(content);
            return this;
        }

        private void varint(long value) {
            long rest = value;
            for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
                bytes.write((int) (rest & 0x7f) | 0x80);
            }
            bytes.write((int) rest);
        }
    }
}
