package com.acme.sql;

import static com.acme.sql.Wired.RUNNER;
import static com.acme.sql.Wired.assertUnnoticed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.profile.CallTree;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each method of JDBC, and of a driver's own interface, reaches the driver once and as it was called. */
class EveryMethodTest {
    private static final String SQL = "delete from notes";

    private final List<String> reached = new ArrayList<>();
    private boolean isFailing;

    /** What a driver adds to JDBC. */
    public interface Vendor {
        int copy(String table);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theDriverAndItsCallerSeeTheSameAndEveryWayToRunAStatementIsTimed(boolean fails) {
        CallTree timed = assertUnnoticed(
                RUNNER.withBean(DataSource.class, () -> driver(DataSource.class)), (context, noticed) -> {
                    isFailing = false;
                    Connection connection = context.getBean(DataSource.class).getConnection();
                    Statement statement = connection.prepareCall(SQL);
                    DatabaseMetaData metadata = connection.getMetaData();
                    reached.clear();
                    isFailing = fails;

                    callAll(CallableStatement.class, statement, noticed);
                    callAll(DatabaseMetaData.class, metadata, noticed);
                    callAll(Connection.class, connection, noticed);
                    Stream.of(connection, statement).forEach(each -> callAll(Vendor.class, each, noticed));

                    noticed.addAll(reached);
                    isFailing = false;
                });

        assertThat(timed.calls("DELETE notes"))
                .isEqualTo(Stream.of(CallableStatement.class.getMethods())
                        .filter(method -> method.getName().startsWith("execute"))
                        .count());
        assertThat(List.of(timed.calls("commit"), timed.calls("rollback"))).containsExactly(1L, 2L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"createStatement", "prepareStatement", "prepareCall"})
    void everyWayToMakeAStatementGivesOneThatIsTimed(String name) {
        List<Method> ways = Stream.of(Connection.class.getMethods())
                .filter(method -> method.getName().equals(name))
                .toList();

        CallTree timed = assertUnnoticed(
                RUNNER.withBean(DataSource.class, () -> driver(DataSource.class)), (context, noticed) -> {
                    Connection connection = context.getBean(DataSource.class).getConnection();
                    for (Method way : ways) {
                        Object made = way.invoke(connection, argumentsOf(way));
                        noticed.add(
                                made instanceof PreparedStatement prepared
                                        ? prepared.executeUpdate()
                                        : ((Statement) made).executeUpdate(SQL));
                    }
                });

        assertThat(timed.calls("DELETE notes")).isEqualTo(ways.size());
    }

    private static void callAll(Class<?> type, Object on, List<Object> noticed) {
        Stream.of(type.getMethods())
                .sorted(Comparator.comparing(Method::toString))
                .forEach(method -> {
                    try {
                        Object result = method.invoke(on, argumentsOf(method));
                        noticed.add(
                                method + " gives " + (method.getReturnType().isPrimitive() ? result : result != null));
                    } catch (InvocationTargetException thrown) {
                        noticed.add(method + " throws " + thrown.getCause());
                    } catch (IllegalAccessException hidden) {
                        throw new IllegalStateException(hidden);
                    }
                });
    }

    private static Object[] argumentsOf(Method method) {
        return IntStream.range(0, method.getParameterCount())
                .mapToObj(i -> sample(method.getParameterTypes()[i], i + 1))
                .toArray();
    }

    private static Object sample(Class<?> type, int number) {
        if (type == int.class) {
            return number;
        }
        if (type.isPrimitive()) {
            return type == void.class ? null : Array.get(Array.newInstance(type, 1), 0);
        }
        return type.isArray() ? Array.newInstance(type.getComponentType(), number) : type == String.class ? SQL : null;
    }

    /** It fails with an exception that JDBC does not declare, which the JDK's proxy wraps once. */
    private <T> T driver(Class<T> type) {
        return type.cast(Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {type, Vendor.class}, (proxy, method, arguments) -> {
                    if (method.getDeclaringClass() == Object.class) {
                        return method.getName().equals("equals")
                                ? (Object) (proxy == arguments[0])
                                : sample(method.getReturnType(), 1);
                    }
                    reached.add(method.getName()
                            + Arrays.toString(method.getParameterTypes())
                            + Arrays.deepToString(arguments));
                    if (isFailing) {
                        throw new IOException(method.getName());
                    }
                    Class<?> result = method.getReturnType();
                    return result.isInterface() && result.getPackageName().equals("java.sql")
                            ? driver(result)
                            : sample(result, 42);
                }));
    }
}
