package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cputimed.CpuTimed;
import java.io.IOException;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.List;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopContext;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;

/** Lombok's {@code @SneakyThrows} and any Kotlin library throw checked exceptions that no method declares. */
class UndeclaredExceptionTest {
    @SuppressWarnings("StaticAssignmentOfThrowable") // Callers must get this very one.
    private static final IOException MISSING = new IOException("no such file");

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> String read() throws T {
        throw (T) MISSING;
    }

    interface Loader {
        String load();
    }

    static class Templates implements Loader {
        @Override
        public String load() {
            return read();
        }

        public List<Object> seen() {
            return List.of(this);
        }

        public List<Object> exposed() {
            return List.of(AopContext.currentProxy());
        }

        public Templates itself() {
            return this;
        }
    }

    @CpuTimed
    static class Annotated extends Templates {}

    static class Letters {
        private final Templates templates;

        Letters(Templates templates) {
            this.templates = templates;
        }

        @Transactional
        public void send() throws IOException {
            templates.load();
        }

        @Transactional
        public void sendUndeclared() {
            read();
        }
    }

    @SuppressWarnings("serial")
    static class Transactions extends AbstractPlatformTransactionManager {
        String ending = "none";

        @Override
        protected Object doGetTransaction() {
            return this;
        }

        @Override
        protected void doBegin(Object transaction, TransactionDefinition definition) {}

        @Override
        protected void doCommit(DefaultTransactionStatus status) {
            ending = "commit";
        }

        @Override
        protected void doRollback(DefaultTransactionStatus status) {
            ending = "rollback";
        }
    }

    @Configuration(proxyBeanMethods = false)
    @AutoConfigurationPackage
    @EnableTransactionManagement
    static class Root {}

    @Configuration(proxyBeanMethods = false)
    static class Lambdas {
        @Bean
        @CpuTimed
        Supplier<String> text() {
            return UndeclaredExceptionTest::read;
        }
    }

    @CpuTimed
    static class Hen extends Templates {
        @Autowired
        void setEgg(Egg egg) {}
    }

    static class Egg {
        @Autowired
        Hen hen;
    }

    @Test
    void aCallerGetsTheExceptionItselfAndItsTransactionCommitsAsWithoutTiming() {
        App.run(
                App.with(Root.class, Transactions.class, Templates.class, Letters.class)
                        .withPropertyValues("cputimed.auto=beans"),
                app -> {
                    assertThatThrownBy(app.bean(Letters.class)::send).isSameAs(MISSING);

                    assertThat(app.bean(Transactions.class).ending).isEqualTo("commit");
                    assertThat(app.calls("Templates.load", "exception", "IOException"))
                            .isOne();
                    assertThatThrownBy(app.bean(Letters.class)::sendUndeclared)
                            .as("a bean that has a proxy anyway")
                            .isInstanceOf(UndeclaredThrowableException.class);
                });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAnnotatedBeanLetsItThroughOnEitherKindOfProxyWhichIsStillSprings(boolean subclass) {
        App.run(App.with(Annotated.class).withPropertyValues("spring.aop.proxy-target-class=" + subclass), app -> {
            Loader loader = app.context().getBean(Loader.class);

            assertThatThrownBy(loader::load).isSameAs(MISSING);

            assertThat(app.calls("Annotated.load")).isOne();
            assertThat(loader instanceof Annotated).isEqualTo(subclass);
            assertThat(AopUtils.isAopProxy(loader)).isTrue();
            assertThat(AopUtils.getTargetClass(loader)).isEqualTo(Annotated.class);
            assertThat(List.of(loader).contains(app.context().getBean(Loader.class)))
                    .isTrue();
            assertThat(loader).isNotEqualTo(new Annotated());
            assertThat(loader)
                    .hasSameHashCodeAs(((Advised) loader).getTargetSource().getTarget());
        });
    }

    @Test
    void soDoesALambda() {
        App.run(App.with(Lambdas.class), app -> {
            assertThatThrownBy(app.context().getBean(Supplier.class)::get).isSameAs(MISSING);
            assertThat(app.names()).hasSize(1);
        });
    }

    @Test
    void soDoesABeanThatWasInjectedBeforeItWasReady() {
        App.run(App.with(Hen.class, Egg.class).withAllowCircularReferences(true), app -> {
            Hen hen = app.bean(Egg.class).hen;

            assertThatThrownBy(hen::load).isSameAs(MISSING);
            assertThat(hen).isSameAs(app.context().getBean(Hen.class)).isSameAs(hen.itself());
        });
    }

    @Test
    void adviceThatIsAddedLaterWrapsAsItsOwnProxyWould() {
        App.run(App.with(Annotated.class), app -> {
            Annotated bean = app.context().getBean(Annotated.class);

            ((Advised) bean).addAdvice((MethodInterceptor) MethodInvocation::proceed);

            assertThatThrownBy(bean::load)
                    .isInstanceOf(UndeclaredThrowableException.class)
                    .hasCause(MISSING);
        });
    }

    @Test
    void aChangeToItsProxyTakesEffectAsOnAnyOfSprings() {
        App.run(App.with(Annotated.class), app -> {
            Annotated bean = app.context().getBean(Annotated.class);
            Advised proxy = (Advised) bean;
            TargetSource own = proxy.getTargetSource();
            Annotated other = new Annotated();
            assertThat(bean.seen()).containsExactly(own.getTarget());

            proxy.setTargetSource(new SingletonTargetSource(other));
            assertThat(bean.seen().get(0)).isSameAs(other);

            proxy.setTargetSource(own);
            proxy.setExposeProxy(true);
            assertThat(bean.exposed().get(0)).isSameAs(bean);

            proxy.setExposeProxy(false);
            MethodInterceptor nothing = invocation -> List.of();
            proxy.replaceAdvisor(proxy.getAdvisors()[0], new DefaultPointcutAdvisor(nothing));
            assertThat(bean.seen()).isEmpty();
        });
    }
}
