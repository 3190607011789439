package io.github.cputimed.autoconfigure.internal.methods.aop;

import org.aopalliance.intercept.MethodInvocation;
import org.springframework.aop.Advisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;

/** Marks the advisors that are ours. */
interface TimingAdvice {
    /** Whether the call's proxy would not exist without timing. */
    static boolean isAllThatIsOn(MethodInvocation invocation) {
        return invocation instanceof ProxyMethodInvocation proxied
                && proxied.getProxy() instanceof Advised proxy
                && isAllThatIsOn(proxy);
    }

    static boolean isAllThatIsOn(Advised proxy) {
        for (Advisor advisor : proxy.getAdvisors()) {
            if (!(advisor instanceof TimingAdvice)) {
                return false;
            }
        }
        return true;
    }
}
