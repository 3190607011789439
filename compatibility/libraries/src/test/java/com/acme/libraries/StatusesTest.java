package com.acme.libraries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cputimed.testing.Burn;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import io.micrometer.core.instrument.binder.grpc.ObservationGrpcServerInterceptor;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.batch.core.ExitStatus;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.job.parameters.JobParameters;
import org.springframework.batch.core.launch.JobOperator;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.infrastructure.repeat.RepeatStatus;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Configuration;

/** Libraries that give a failure as a status, and throw nothing. */
class StatusesTest {
    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Application {}

    private static MethodDescriptor<String, String> method(String name) {
        MethodDescriptor.Marshaller<String> nothing = new MethodDescriptor.Marshaller<>() {
            @Override
            public InputStream stream(String value) {
                return InputStream.nullInputStream();
            }

            @Override
            public String parse(InputStream bytes) {
                return "";
            }
        };
        return MethodDescriptor.newBuilder(nothing, nothing)
                .setType(MethodDescriptor.MethodType.UNARY)
                .setFullMethodName("Prices/" + name)
                .build();
    }

    private static void answer(String name, StreamObserver<String> reply, Semaphore givenUp) {
        Burn.cpuMillis(10);
        if (name.equals("late")) {
            // An answer right at the deadline can still get through, and is then a success.
            givenUp.acquireUninterruptibly();
        }
        if (name.equals("late") || name.equals("OK")) {
            reply.onNext("");
            reply.onCompleted();
        } else {
            reply.onError(Status.Code.valueOf(name).toStatus().asRuntimeException());
        }
    }

    @Test
    void aGrpcCallHasItsStatusAndItsCpuTime() throws IOException {
        List<String> names = List.of("OK", "INTERNAL", "NOT_FOUND", "late");
        Semaphore givenUp = new Semaphore(0);
        try (Started app = Started.of(WebApplicationType.NONE, List.of(Application.class))) {
            ServerServiceDefinition.Builder service = ServerServiceDefinition.builder("Prices");
            names.forEach(name -> service.addMethod(
                    method(name), ServerCalls.asyncUnaryCall((asked, reply) -> answer(name, reply, givenUp))));
            Server server = InProcessServerBuilder.forName("prices")
                    .addService(service.build())
                    .intercept(
                            new ObservationGrpcServerInterceptor(app.context().getBean(ObservationRegistry.class)))
                    .build()
                    .start();
            ManagedChannel channel = InProcessChannelBuilder.forName("prices").build();
            try {
                for (String name : names) {
                    CallOptions options =
                            CallOptions.DEFAULT.withDeadlineAfter(name.equals("late") ? 1 : 60, TimeUnit.SECONDS);
                    var unused =
                            catchThrowable(() -> ClientCalls.blockingUnaryCall(channel, method(name), options, ""));
                }
                givenUp.release();

                assertThat(List.of(
                                app.cpu("Prices/OK", "none", 1),
                                app.cpu("Prices/INTERNAL", "INTERNAL", 1),
                                app.cpu("Prices/NOT_FOUND", "none", 1),
                                app.cpu("Prices/late", "cancelled", 1)))
                        .allMatch(timer -> timer.totalTime(TimeUnit.MILLISECONDS) > 9);
            } finally {
                channel.shutdownNow();
                server.shutdownNow();
            }
        }
    }

    @Test
    void aBatchStepThatReportsAFailureHasFailed() throws Exception {
        try (Started app = Started.of(WebApplicationType.NONE, List.of(Application.class))) {
            JobRepository jobs = app.context().getBean(JobRepository.class);
            ObservationRegistry observations = app.context().getBean(ObservationRegistry.class);

            app.context()
                    .getBean(JobOperator.class)
                    .start(
                            new JobBuilder("invoices", jobs)
                                    .observationRegistry(observations)
                                    .start(new StepBuilder("price", jobs)
                                            .observationRegistry(observations)
                                            .tasklet((contribution, chunk) -> {
                                                contribution.setExitStatus(ExitStatus.FAILED);
                                                return RepeatStatus.FINISHED;
                                            })
                                            .build())
                                    .build(),
                            new JobParameters());

            assertThat(app.cpu("step price", "FAILED", 1).count()).isOne();
            assertThat(app.cpu("job invoices", "FAILED", 1).count()).isOne();
        }
    }
}
