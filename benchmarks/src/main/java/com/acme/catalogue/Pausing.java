package com.acme.catalogue;

import com.acme.catalogue.Catalogue.Item;
import com.acme.catalogue.Catalogue.Pages;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.springframework.context.annotation.Import;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** A route of the catalogue that now and then waits briefly between two calls that compute. */
@RestController
@Import(Pausing.Pause.class)
public class Pausing {
    private final Pages pages;
    private final Pause pause;
    private final AtomicLong requests = new AtomicLong();

    /** It measures its own waits. */
    @Service
    public static class Pause {
        public static final AtomicLong WAITED = new AtomicLong();
        private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

        /** The shortest sleep that Linux grants is about 60 µs. */
        public void take(boolean waits) {
            if (waits) {
                long before = System.nanoTime() - THREADS.getCurrentThreadCpuTime();
                LockSupport.parkNanos(1_000);
                WAITED.addAndGet(System.nanoTime() - THREADS.getCurrentThreadCpuTime() - before);
            }
        }
    }

    Pausing(Pages pages, Pause pause) {
        this.pages = pages;
        this.pause = pause;
    }

    @GetMapping("/pausing/{oneIn}")
    public List<Item> pausing(@PathVariable int oneIn) {
        var unused = pages.from(1);
        pause.take(requests.incrementAndGet() % oneIn == 0);
        return pages.from(2);
    }
}
