package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.internal.text.Text;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.info.BuildProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;

/** Which process, and which start of its application, the figures are from. */
public record Instance(
        String application,
        String host,
        long pid,
        Instant startedAt,
        @Nullable String version) {
    private static final int MAX_TEXT = 100;

    public static Instance of(ApplicationContext context) {
        Environment environment = context.getEnvironment();
        BuildProperties build = context.getBeanProvider(BuildProperties.class).getIfUnique();
        String version = build != null && build.getVersion() != null
                ? build.getVersion()
                : environment.getProperty("spring.application.version");
        return new Instance(
                nameIn(environment),
                Text.label(hostName(), MAX_TEXT),
                ProcessHandle.current().pid(),
                Instant.ofEpochMilli(context.getStartupDate()),
                version == null ? null : Text.label(version, MAX_TEXT));
    }

    public static String nameIn(Environment environment) {
        return Text.label(environment.getProperty("spring.application.name", "application"), MAX_TEXT);
    }

    public Json json() {
        return new Json()
                .with("application", application)
                .with("host", host)
                .with("pid", pid)
                .with("startedAt", startedAt.toString())
                .with("version", version);
    }

    /** A link that one instance has made must not be answered by another. */
    public void requireToBe(@Nullable String wanted) {
        if (wanted != null && !wanted.equals(host + " " + pid + " " + startedAt)) {
            throw new Refusal(
                    Refusal.CONFLICT,
                    "Another instance has answered than the one whose figures were shown. Try again, or open that one directly.");
        }
    }

    /** Asking the JDK may wait for a name server, so that comes last. */
    private static String hostName() {
        try {
            Path ofLinux = Path.of("/proc/sys/kernel/hostname");
            return Files.exists(ofLinux)
                    ? Files.readAllLines(ofLinux).get(0)
                    : InetAddress.getLocalHost().getHostName();
        } catch (IOException | RuntimeException unknown) {
            return "unknown";
        }
    }
}
