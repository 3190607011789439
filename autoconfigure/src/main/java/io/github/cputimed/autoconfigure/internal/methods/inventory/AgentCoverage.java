package io.github.cputimed.autoconfigure.internal.methods.inventory;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;

/** The agent, as the choice of methods sees it. */
public interface AgentCoverage {

    boolean isOn();

    /** Has these methods woven, and returns those that are. */
    Set<Method> weave(List<Method> methods);
}
