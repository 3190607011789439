package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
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
    private boolean isWatched;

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
        if (method.getName().equals("getConnection")) {
            return connect(invocation);
        }
        if (RawTargetAccess.class.isAssignableFrom(method.getDeclaringClass())) {
            return target;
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
        TimingRuntime running = timing.running();
        Taking taking = running == null ? null : new Taking();
        Object result = running == null || taking == null ? invocation.proceed() : take(invocation, taking, running);
        try {
            if (!hasConnected) {
                hasConnected = true;
                copyFields();
            }
            return running != null && taking != null && result instanceof Connection connection
                    ? wrap(connection, taking, running)
                    : result;
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            if (running != null) {
                running.engine().tracker().fault(fault);
            }
        }
        return result;
    }

    @SuppressWarnings("EmptyCatch") // The caller must get the pool's own exception.
    private @Nullable Object take(MethodInvocation invocation, Taking taking, TimingRuntime running) throws Throwable {
        if (!isWatched) {
            running.calls().connections().watch(this);
            isWatched = true;
        }
        try {
            return running.engine().tracker().callNamedLate(taking, PROCEED, invocation);
        } catch (SQLException refusal) {
            try {
                running.calls().connections().refused();
            } catch (VirtualMachineError ignored) {
            }
            throw refusal;
        }
    }

    private Object wrap(Connection connection, Taking taking, TimingRuntime running) {
        Dialect known = taking.dialect != null ? taking.dialect : dialectOf(connection);
        if (taking.outer != null) {
            taking.outer.dialect = known;
            taking.outer.pool = taking.pool;
            return connection;
        }
        if (connection instanceof TimedConnection) {
            return connection;
        }
        CallTracker tracker = running.engine().tracker();
        HeldConnections.Held held = liesBeneathAnother && !tracker.frames().any()
                ? null
                : running.calls()
                        .connections()
                        .taken(tracker.frames().outermostTimer(), taking.pool, () -> isClosed(connection));
        ConnectionUse use = new ConnectionUse(connection, timing, tracker, known, held);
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
        /** The wait that this is a part of. */
        @Nullable
        Taking outer;

        /** As a data source further in has told it. */
        @Nullable
        Dialect dialect;

        /** The innermost data source. */
        PoolGauge.Source pool = TimedDataSource.this;

        Taking() {
            super(timing, TimerId.CONNECTION);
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
