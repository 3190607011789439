package com.acme.same;

import com.acme.Server;

/**
 * Something that an application does, which timing must not change. To add one, write a {@code @Component} in this package
 * that implements this, beside whatever beans it needs.
 */
interface Case {
    /** What the application saw, as a value with {@code equals}. Throwing fails the test, with timing on or off. */
    Object observe(Server server) throws Exception;

    /** A thread's name without its number. */
    static String thread() {
        return Thread.currentThread().getName().replaceAll("\\d+", "n");
    }
}
