package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.autoconfigure.internal.auto.web.RequestPart;
import io.github.cputimed.internal.timers.TimerId;

/**
 * How the machine has moved CPU times. A busy one mostly takes away the caches. That slows the server's own long paths, which run once a
 * request, far more than an application's loops, so each of the two has its factor.
 */
record Machine(MachineFactor ofTheServer, MachineFactor ofTheApplication) {
    static final Machine UNCHANGED = new Machine(MachineFactor.UNKNOWN, MachineFactor.UNKNOWN);

    /** A route's own time, and that of its parts, such as its filters. A view loops as the application's code does. */
    static boolean isTheServers(TimerId timer) {
        return timer.isRoute() || RequestPart.includes(timer);
    }

    MachineFactor at(TimerId timer) {
        return isTheServers(timer) ? ofTheServer : ofTheApplication;
    }

    boolean isKnown() {
        return ofTheServer.isKnown() || ofTheApplication.isKnown();
    }
}
