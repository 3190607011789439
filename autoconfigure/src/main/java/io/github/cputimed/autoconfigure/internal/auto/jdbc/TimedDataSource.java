package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.autoconfigure.internal.auto.sql.Dialect;
import io.github.cputimed.autoconfigure.internal.process.threads.HeldConnections;
import io.github.cputimed.autoconfigure.internal.process.threads.PoolGauge;
import io.github.cputimed.internal.calls.LateName;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.TimedCode;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.RawTargetAccess;
import org.springframework.core.InfrastructureProxy;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Times the wait for a connection, and wraps what it gets. Where one timed data source asks another, as a router asks its pools, only
 * the outermost does that.
 */
public final class TimedDataSource implements MethodInterceptor, PoolGauge.Source {
    private static final TimedCode<MethodInvocation, Throwable> PROCEED = MethodInvocation::proceed;

    private final JdbcTiming timing;
    private final DataSource target;
    private final JdbcProxies connections;
    private final JdbcProxies statements;
    private @Nullable DataSource proxy;
    private volatile boolean hasConnected;

    /** Null until its first timed call. */
    private @Nullable HeldConnections held;

    /** Null until its first connection has told. */
    private @Nullable Dialect dialect;

    /** Whether another has asked it for a connection. What it gives outside any call is then most likely that pool's stock. */
    private boolean liesBeneathAnother;

    /** With this, Spring binds a transaction to the data source itself, whether it is given that or its proxy. */
    public interface Original extends InfrastructureProxy, RawTargetAccess {
        @Override
        Object getWrappedObject();
    }

    TimedDataSource(JdbcTiming timing, DataSource target) {
        this.timing = timing;
        this.target = target;
        this.connections = new JdbcProxies(type -> TimedConnection.class, timing.notebook());
        this.statements = new JdbcProxies(TimedConnection::baseFor, timing.notebook());
        // One without an address of its own may lead to another kind of database each time.
        boolean hasOneAddress = Stream.of("getJdbcUrl", "getUrl", "getURL")
                .anyMatch(getter -> ClassUtils.hasMethod(target.getClass(), getter));
        this.dialect = hasOneAddress ? null : Dialect.ANY;
    }

    /** Returns the proxy, once it is ready. */
    DataSource standsBehind(DataSource made) {
        proxy = made;
        copyFields();
        return made;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        Method method = invocation.getMethod();
        if (RawTargetAccess.class.isAssignableFrom(method.getDeclaringClass())) {
            return target;
        }
        if (method.getName().equals("getConnection")) {
            return connect(invocation);
        }
        // A pool must know its own connection again, as when it is to evict one.
        @Nullable Object[] arguments = invocation.getArguments();
        for (int i = 0; i < arguments.length; i++) {
            if (arguments[i] instanceof TimedConnection timed) {
                arguments[i] = timed.target;
                if (method.getName().equals("shouldClose")) {
                    timed.connection.giveBack();
                }
            }
        }
        return invocation.proceed();
    }

    @Override
    public @Nullable PoolGauge gauge() {
        return timing.gaugeOf(target);
    }

    @SuppressWarnings("EmptyCatch") // The caller must get its connection, or it would leak.
    private @Nullable Object connect(MethodInvocation invocation) throws Throwable {
        CallTracker tracker = timing.timers.tracker();
        Taking taking = tracker == null ? null : new Taking(tracker, held());
        Object result = taking == null ? invocation.proceed() : take(invocation, taking);
        try {
            if (!hasConnected) {
                hasConnected = true;
                copyFields();
            }
            return taking != null && result instanceof Connection connection ? wrap(connection, taking) : result;
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            if (tracker != null) {
                tracker.fault(fault);
            }
        }
        return result;
    }

    private HeldConnections held() {
        HeldConnections known = held;
        if (known == null) {
            known = timing.timers.started().calls().connections();
            known.watch(this);
            held = known;
        }
        return known;
    }

    @SuppressWarnings("EmptyCatch") // The caller must get the pool's own exception.
    private static @Nullable Object take(MethodInvocation invocation, Taking taking) throws Throwable {
        try {
            return taking.tracker.callNamedLate(taking, PROCEED, invocation);
        } catch (SQLException refusal) {
            try {
                taking.all.refused();
            } catch (VirtualMachineError ignored) {
            }
            throw refusal;
        }
    }

    private Object wrap(Connection connection, Taking taking) {
        Dialect known = taking.dialect != null ? taking.dialect : dialectOf(connection);
        if (taking.outer != null) {
            taking.outer.dialect = known;
            taking.outer.pool = taking.pool;
            return connection;
        }
        if (connection instanceof TimedConnection) {
            return connection;
        }
        CallTracker tracker = taking.tracker;
        HeldConnections.Held taken = liesBeneathAnother && !tracker.frames().any()
                ? null
                : taking.all.taken(tracker.frames().outermostTimer(), taking.pool, () -> isClosed(connection));
        ConnectionUse use = new ConnectionUse(connection, timing, tracker, known, taken);
        try {
            if (connections.around(connection, use) instanceof TimedConnection timed) {
                timed.statements = statements;
                use.proxy = timed;
            }
            return use.proxy;
        } finally {
            if (use.proxy == connection) {
                use.forget();
            }
        }
    }

    private Dialect dialectOf(Connection connection) {
        Dialect known = dialect;
        if (known == null) {
            try {
                known = Dialect.of(connection.getMetaData().getDatabaseProductName());
            } catch (SQLException | RuntimeException untold) {
                known = Dialect.ANY;
            }
            dialect = known;
        }
        return known;
    }

    /** Boot's pool metrics read a field of whatever they take for the pool, and HikariCP sets that one with its first connection. */
    private void copyFields() {
        if (proxy != null && target.getClass().isInstance(proxy)) {
            ReflectionUtils.shallowCopyFieldState(target, proxy);
        }
    }

    private static boolean isClosed(Connection connection) {
        try {
            return connection.isClosed();
        } catch (SQLException | RuntimeException unusable) {
            return true;
        }
    }

    /** One wait for a connection. */
    private final class Taking extends FixedCall {
        final CallTracker tracker;
        final HeldConnections all;

        /** The wait that this is a part of. */
        @Nullable
        Taking outer;

        /** As a data source further in has told it. */
        @Nullable
        Dialect dialect;

        /** The innermost data source. */
        PoolGauge.Source pool = TimedDataSource.this;

        Taking(CallTracker tracker, HeldConnections all) {
            super(timing, TimerId.CONNECTION);
            this.tracker = tracker;
            this.all = all;
        }

        @Override
        public boolean joins(LateName around) {
            if (around instanceof Taking taking) {
                outer = taking;
                liesBeneathAnother = true;
            }
            return outer != null;
        }
    }
}
