package io.github.cputimed.bench;

import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A piece of code for a {@link Bench} to run. Return its result, so that the compiler cannot drop the work. */
public final class Candidate {

    final String name;
    final @Nullable Callable<?> setUp;
    final Code<Object> code;

    /**
     * Code that takes an input.
     *
     * @param <T> the input's type
     */
    @FunctionalInterface
    public interface Code<T> {
        /** Does the work, and returns its result. */
        @Nullable
        Object run(T input) throws Exception;
    }

    private Candidate(String name, @Nullable Callable<?> setUp, Code<Object> code) {
        this.name = Objects.requireNonNull(name, "name");
        this.setUp = setUp;
        this.code = code;
    }

    /** Code that needs no fresh input. */
    public static Candidate of(String name, Callable<?> code) {
        Objects.requireNonNull(code, "code");
        return new Candidate(name, null, input -> code.call());
    }

    /**
     * Code that gets a fresh input for each run. The set-up is not timed. The inputs of a batch are all made before it
     * runs, so each must be an object of its own.
     */
    @SuppressWarnings("unchecked") // The code is given only what its own set-up returned.
    public static <T> Candidate of(String name, Callable<T> setUp, Code<T> code) {
        return new Candidate(
                name, Objects.requireNonNull(setUp, "setUp"), (Code<Object>) Objects.requireNonNull(code, "code"));
    }
}
