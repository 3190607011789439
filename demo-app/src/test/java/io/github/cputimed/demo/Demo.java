package io.github.cputimed.demo;

import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Http;
import io.github.cputimed.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The packaged demo, running in a process of its own. */
record Demo(Child process, Http http) implements AutoCloseable {

    static Demo start(String... arguments) {
        return start(Tools.java(), List.of(), arguments);
    }

    static Demo start(Path java, List<String> options, String... arguments) {
        List<Object> command = new ArrayList<>(List.of(java));
        command.addAll(Tools.brief("-Xmx256m"));
        command.addAll(options);
        command.addAll(List.of("-jar", "target/demo-app.jar", "--server.port=0"));
        command.addAll(List.of(arguments));
        Child process = Child.start(command);
        try {
            String port = process.awaitOutput("http://127\\.0\\.0\\.1:(\\d+)/actuator/prometheus");
            return new Demo(process, new Http(Integer.parseInt(port)));
        } catch (RuntimeException | AssertionError failure) {
            process.close();
            throw failure;
        }
    }

    @Override
    public void close() {
        process.close();
    }
}
