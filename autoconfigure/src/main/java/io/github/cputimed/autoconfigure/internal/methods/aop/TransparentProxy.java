package io.github.cputimed.autoconfigure.internal.methods.aop;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.UndeclaredThrowableException;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.cglib.proxy.Callback;
import org.springframework.cglib.proxy.Dispatcher;
import org.springframework.cglib.proxy.Factory;
import org.springframework.cglib.proxy.MethodInterceptor;
import org.springframework.cglib.proxy.MethodProxy;
import org.springframework.cglib.proxy.NoOp;
import org.springframework.core.KotlinDetector;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.util.ReflectionUtils;

/**
 * Stands in for a Spring proxy that exists only for timing, and lets every throwable through as it is. It shares that proxy's
 * configuration and chain of advice, so it is a Spring AOP proxy for whoever asks.
 */
final class TransparentProxy implements MethodInterceptor {
    private static final SpringObjenesis OBJENESIS = new SpringObjenesis();

    private final Advised springs;
    private final MethodInterceptor chain;

    /** Null once anybody has changed the proxy. */
    private volatile @Nullable SoleAdvice shortWay;

    private TransparentProxy(Advised springs, Object bean) {
        this.springs = springs;
        this.shortWay = SoleAdvice.of(springs, bean);
        if (springs instanceof Factory subclass) {
            // The first is the one for any method. The others are short cuts.
            chain = (MethodInterceptor) subclass.getCallback(0);
        } else {
            InvocationHandler handler = Proxy.getInvocationHandler(springs);
            chain = (proxy, method, arguments, unused) -> handler.invoke(proxy, method, arguments);
        }
    }

    /** Whether a proxy of this class would change what a bean of that class throws. One behind a JDK proxy is wrapped already. */
    static boolean isNeededFor(Class<?> proxyClass, Class<?> beanClass) {
        return !TransparentProxyClasses.isTwin(proxyClass)
                && !Proxy.isProxyClass(beanClass)
                && !KotlinDetector.isKotlinType(proxyClass.getSuperclass());
    }

    static Object inPlaceOf(Advised springs, Object bean) {
        Factory twin = (Factory) OBJENESIS.newInstance(TransparentProxyClasses.twinOf(springs.getClass()));
        MethodInterceptor equality = (proxy, method, arguments, unused) -> arguments.length == 0
                ? (Object) bean.hashCode()
                : (Object) (arguments[0] == proxy || bean.equals(behind(arguments[0])));
        TransparentProxy calls = new TransparentProxy(springs, bean);
        Dispatcher changes = () -> {
            calls.shortWay = null;
            return springs;
        };
        twin.setCallbacks(new Callback[] {calls, (Dispatcher) () -> springs, NoOp.INSTANCE, equality, changes});
        return twin;
    }

    @Override
    public @Nullable Object intercept(Object proxy, Method method, Object[] arguments, MethodProxy unused)
            throws Throwable {
        SoleAdvice sole = shortWay;
        // Spring must find the method behind a bridge.
        if (sole != null && !method.isBridge()) {
            return sole.call(proxy, method, arguments);
        }
        try {
            return chain.intercept(proxy, method, arguments, unused);
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable checked) {
            // Whoever has added advice since would have made a proxy of their own, which wraps.
            throw TimingAdvice.isAllThatIsOn(springs) || ReflectionUtils.declaresException(method, checked.getClass())
                    ? checked
                    : new UndeclaredThrowableException(checked);
        }
    }

    private static @Nullable Object behind(@Nullable Object other) {
        return other != null && TransparentProxyClasses.isTwin(other.getClass())
                ? AopProxyUtils.getSingletonTarget(other)
                : other;
    }
}
