package com.acme.same;

import static org.assertj.core.api.Assertions.catchThrowable;

import com.acme.Server;
import jakarta.servlet.http.HttpSession;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.aspectj.lang.JoinPoint;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.SessionScope;

@SuppressWarnings("UnusedMethod") // Spring calls them.
final class ProxyCases {
    private ProxyCases() {}

    @Component("orders")
    static class Orders {
        public void place() {}

        public void reject() throws IOException {
            throw new IOException("rejected");
        }

        @Transactional
        public boolean isInATransaction() {
            return TransactionSynchronizationManager.isActualTransactionActive();
        }

        @Cacheable("prices")
        public Object price() {
            return new Object();
        }

        @Async
        public CompletableFuture<String> thread() {
            return CompletableFuture.completedFuture(Case.thread());
        }
    }

    @Aspect
    @Component
    static class Aspects implements Case {
        private final List<String> audit = new CopyOnWriteArrayList<>();

        @Before("bean(orders)")
        public void log(JoinPoint call) {
            audit.add(call.getSignature().getName());
        }

        @Override
        public Object observe(Server server) {
            Orders orders = server.bean(Orders.class);
            orders.place();
            return List.of(
                    String.valueOf(catchThrowable(orders::reject)),
                    orders.isInATransaction(),
                    Stream.generate(orders::price).limit(2).distinct().count(),
                    orders.thread().join(),
                    List.copyOf(audit));
        }
    }

    @Component
    static class PrivateListeners implements Case {
        private final CompletableFuture<String> scheduled = new CompletableFuture<>();
        private final List<Duration> events = new ArrayList<>();

        @Scheduled(fixedDelay = 60_000)
        private void evict() {
            scheduled.complete(Case.thread());
        }

        @EventListener
        private void on(Duration event) {
            events.add(event);
        }

        @Override
        public Object observe(Server server) throws Exception {
            server.context().publishEvent(Duration.ZERO);
            return List.of(scheduled.get(1, TimeUnit.MINUTES), events);
        }
    }

    @RestController
    static class PrivateHandler implements Case {
        private final StringBuilder text = new StringBuilder("hello");

        @GetMapping("/hidden")
        private String hidden() {
            return text.toString();
        }

        @Override
        public Object observe(Server server) {
            return server.http().get("/hidden");
        }
    }

    @Component
    static class Unguarded {
        public final List<String> field = List.of("public");

        public void work() {}
    }

    @Component
    static class Finals {
        private final List<String> state = List.of("final");

        public final List<String> state() {
            return state;
        }

        public void work() {}
    }

    @Component
    static class FieldsAndFinalMethods implements Case {
        @Override
        public Object observe(Server server) {
            return List.of(
                    server.bean(Unguarded.class).field,
                    server.bean(Finals.class).state());
        }
    }

    @Component
    @SessionScope
    static class Cart implements Serializable {
        private static final long serialVersionUID = 1;
        private int items;

        public int add() {
            return ++items;
        }
    }

    @RestController
    static class SessionStore implements Case {
        private final Cart cart;

        SessionStore(Cart cart) {
            this.cart = cart;
        }

        @GetMapping("/cart")
        public String add(HttpSession session) throws IOException {
            cart.add();
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                for (String name : new TreeSet<>(Collections.list(session.getAttributeNames()))) {
                    out.writeObject(session.getAttribute(name));
                }
            }
            return Base64.getEncoder().encodeToString(bytes.toByteArray());
        }

        @Override
        public Object observe(Server server) {
            return server.http().get("/cart");
        }
    }
}
