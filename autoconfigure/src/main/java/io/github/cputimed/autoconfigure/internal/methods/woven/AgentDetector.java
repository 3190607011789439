package io.github.cputimed.autoconfigure.internal.methods.woven;

import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NativeDetector;
import org.springframework.util.ClassUtils;

/** Looks for the agent without loading any class that needs it. */
public final class AgentDetector {

    private static final String AGENT = "io.github.cputimed.agent.internal.weave.Weaving";

    private AgentDetector() {}

    public static AgentAccess of(TimedApplication application, @Nullable ClassLoader loader) {
        ClassLoader own = AgentDetector.class.getClassLoader();
        boolean present = !NativeDetector.inNativeImage() && ClassUtils.isPresent(AGENT, own);
        AgentAccess started = present ? AttachedAgent.start(loader == null ? own : loader, application) : null;
        return started != null ? started : new AgentAccess() {};
    }
}
