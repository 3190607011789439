package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.internal.timers.Outcome;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.observation.transport.SenderContext;
import java.util.Set;
import org.springframework.scheduling.support.ScheduledTaskObservationContext;

/**
 * Tells how an observation ended. Many libraries give a failure as a status, and throw nothing. As with a route, a server has not
 * failed where its caller was at fault. An outgoing call has failed either way.
 */
final class ObservedOutcomes {
    private static final Set<String> CALLERS_FAULTS = Set.of(
            "INVALID_ARGUMENT",
            "NOT_FOUND",
            "ALREADY_EXISTS",
            "PERMISSION_DENIED",
            "RESOURCE_EXHAUSTED",
            "FAILED_PRECONDITION",
            "ABORTED",
            "OUT_OF_RANGE",
            "UNAUTHENTICATED");

    private ObservedOutcomes() {}

    /** A gRPC server tells only by an event that its client left or the deadline passed. Its status may still be {@code OK}. */
    static boolean isCancellation(Observation.Event event, Observation.ContextView context) {
        return event.getName().equals("cancelled") && context.getLowCardinalityKeyValue("rpc.service") != null;
    }

    static Outcome of(ObservedCall call, Observation.ContextView context) {
        Outcome outcome =
                call.isCancelled && context.getError() == null ? Outcome.CANCELLED : Outcome.of(context.getError());
        if (outcome == Outcome.SUCCESS && !call.isAnAuthentication) {
            for (KeyValue tag : context.getLowCardinalityKeyValues()) {
                outcome = outcome.isFailure() ? outcome : worse(outcome, of(tag.getKey(), tag.getValue(), context));
            }
        }
        return outcome;
    }

    private static Outcome worse(Outcome known, Outcome other) {
        return other == Outcome.SUCCESS ? known : other;
    }

    private static Outcome of(String key, String value, Observation.ContextView context) {
        boolean isOutgoing = context instanceof SenderContext;
        return switch (key) {
            case "grpc.status_code" ->
                value.equals("OK") || (!isOutgoing && CALLERS_FAULTS.contains(value))
                        ? Outcome.SUCCESS
                        : value.equals("CANCELLED") ? Outcome.CANCELLED : Outcome.failedWith(value);
            case "status", "http.status_code", "http.response.status_code" ->
                isOutgoing && value.length() == 3 && (value.startsWith("4") || value.startsWith("5"))
                        ? Outcome.failedWith("HTTP " + value)
                        : Outcome.SUCCESS;
            case "graphql.outcome" ->
                value.equals("SUCCESS") || value.equals("REQUEST_ERROR") ? Outcome.SUCCESS : Outcome.failedWith(value);
            case "spring.batch.job.status", "spring.batch.step.status" ->
                value.equals("FAILED")
                        ? Outcome.failedWith(value)
                        : value.equals("STOPPED") ? Outcome.CANCELLED : Outcome.SUCCESS;
            // Spring's word for a reactive job or an outgoing request that was cancelled.
            case "outcome" ->
                value.equals("UNKNOWN") && (isOutgoing || context instanceof ScheduledTaskObservationContext)
                        ? Outcome.CANCELLED
                        : Outcome.SUCCESS;
            default -> Outcome.SUCCESS;
        };
    }
}
