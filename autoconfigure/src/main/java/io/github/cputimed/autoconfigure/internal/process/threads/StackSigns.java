package io.github.cputimed.autoconfigure.internal.process.threads;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a whole stack shows of where its thread waits, and of why it runs. */
final class StackSigns {
    private static final Pattern POOL_OF_CONNECTIONS = Pattern.compile(
            "com\\.zaxxer\\.hikari\\.util\\.ConcurrentBag#borrow|org\\.apache\\.tomcat\\.jdbc\\.pool\\.ConnectionPool#borrowConnection"
                    + "|.*\\.dbcp2\\.PoolingDataSource#getConnection|oracle\\.ucp\\..*#borrowConnection|com\\.alibaba\\.druid\\..*#getConnection");
    private static final Pattern POOL = Pattern.compile(
            "java\\.util\\.concurrent\\.Semaphore#.*|.*Pool#(borrow|lease|acquire).*|.*ConnectionManager.*#(get|lease.*)");
    private static final Pattern OUTGOING = Pattern.compile(
            "jdk\\.internal\\.net\\.http\\..*|org\\.springframework\\.http\\.client\\..*|sun\\.nio\\.ch\\.NioSocketImpl#(read|connect)|java\\.sql\\..*|org\\.springframework\\.jdbc\\.core\\.JdbcTemplate#execute");
    private static final Pattern JOB = Pattern.compile(
            "org\\.springframework\\.(scheduling\\.(support|config)|batch)\\..*|org\\.quartz\\..*|org\\.springframework\\.boot\\.SpringApplication#.*");
    private static final Pattern STREAM = Pattern.compile(".*StreamingResponseBodyTask#.*|.*ResponseBodyEmitter#.*");

    private static final Pattern REQUEST = Pattern.compile("jakarta\\.servlet\\..*");

    private StackSigns() {}

    /** For a thread that waits. Null where the stack tells nothing. */
    static Place.@Nullable Kind waitsFor(StackTraceElement[] stack) {
        if (shows(stack, POOL_OF_CONNECTIONS)) {
            return Place.Kind.CONNECTION;
        }
        return shows(stack, POOL) ? Place.Kind.POOL : shows(stack, OUTGOING) ? Place.Kind.OUTGOING : null;
    }

    /** Null where the stack tells nothing. */
    static RunningCall.@Nullable Origin origin(StackTraceElement[] stack) {
        return shows(stack, JOB)
                ? RunningCall.Origin.JOB
                : shows(stack, STREAM)
                        ? RunningCall.Origin.STREAM
                        : shows(stack, REQUEST) ? RunningCall.Origin.REQUEST : null;
    }

    private static boolean shows(StackTraceElement[] stack, Pattern sign) {
        return Stream.of(stack)
                .distinct()
                .anyMatch(frame -> sign.matcher(frame.getClassName() + "#" + frame.getMethodName())
                        .matches());
    }
}
