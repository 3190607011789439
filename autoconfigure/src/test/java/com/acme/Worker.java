package com.acme;

import io.github.cputimed.CpuTimed;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/** A bean that runs whatever a test gives it. */
public class Worker {

    public interface Task<T> {
        T run() throws Throwable;
    }

    @CpuTimed("call")
    public <T> T call(Task<T> task) throws Throwable {
        return task.run();
    }

    @CpuTimed("outer")
    public void outer(Runnable body) {
        body.run();
    }

    @CpuTimed("inner")
    public void inner(Runnable body) {
        body.run();
    }

    @CpuTimed("stage")
    public <T, S extends CompletionStage<T>> S stage(Supplier<S> body) {
        return body.get();
    }
}
