package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.testing.Burn;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.charset.StandardCharsets;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import net.bytebuddy.agent.ByteBuddyAgent;
import net.minidev.json.JSONValue;
import org.junit.jupiter.api.Test;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;

/** Code that nobody can annotate. */
class WeavePatternCases {

    private static final String ESCAPE = "net.minidev.json.JSONValue#escape";

    static class Parser {
        public int parse() {
            return scan();
        }

        public static void reset() {}

        @Deprecated
        void old() {}

        private int scan() {
            return 1;
        }
    }

    static class NotYetLoaded {
        void run() {}
    }

    private static String refusal(App app, String pattern) {
        WebEndpointResponse<Object> response = app.endpoint().weave("weave", pattern);
        assertThat(response.getStatus()).isEqualTo(400);
        return new String((byte[]) response.getBody(), StandardCharsets.UTF_8);
    }

    /** The class as the JVM runs it, seen by an agent that comes last. */
    private static boolean callsTheAgent(Class<?> type) throws UnmodifiableClassException {
        Instrumentation instrumentation = ByteBuddyAgent.install();
        AtomicReference<String> code = new AtomicReference<>();
        ClassFileTransformer reader = new ClassFileTransformer() {
            @Override
            public byte[] transform(
                    ClassLoader loader, String name, Class<?> loaded, ProtectionDomain domain, byte[] bytes) {
                if (loaded == type) {
                    code.set(new String(bytes, StandardCharsets.ISO_8859_1));
                }
                return null;
            }
        };
        instrumentation.addTransformer(reader, true);
        instrumentation.retransformClasses(type);
        instrumentation.removeTransformer(reader);

        return code.get().contains("io/github/cputimed/agent");
    }

    @Test
    void thePropertyWeavesClassesThatAreLoadedAndThoseThatComeLater() {
        new Parser().parse();
        String patterns = "cputimed.weave=" + ESCAPE
                + ", com.acme.WeavePatternCases.Parser, com.acme.*NotYetLoaded#r*, com.acme.Typo";
        App.run(App.with().withPropertyValues(patterns), app -> {
            assertThat(JSONValue.escape("\"")).isEqualTo("\\\"");
            new Parser().parse();
            Parser.reset();
            new NotYetLoaded().run();

            assertThat(app.names())
                    .containsExactlyInAnyOrder("JSONValue.escape", "Parser.parse", "Parser.reset", "NotYetLoaded.run");
            assertThat(app.calls("JSONValue.escape")).isEqualTo(1);
            assertThat(app.report("weave.patterns[*].methods")).containsExactly(4, 2, 1, 0);
            assertThat(app.report("notes[*].text"))
                    .singleElement()
                    .asString()
                    .contains("com.acme.Typo", "matches no method");
        });
    }

    @Test
    void theEndpointAddsAPatternAndRemovingItRestoresTheCode() {
        App.run(App.with(), app -> {
            String pattern = Parser.class.getName() + "#scan";
            for (int round = 1; round <= 3; round++) {
                assertThat(app.endpoint().weave("weave", pattern).getStatus()).isEqualTo(200);
                assertThat(callsTheAgent(Parser.class)).isTrue();
                new Parser().parse();

                assertThat(app.endpoint().unweave("weave", pattern).getStatus()).isEqualTo(204);
                assertThat(callsTheAgent(Parser.class)).isFalse();
                new Parser().parse();
                assertThat(app.calls("Parser.scan")).isEqualTo(round);
            }
            assertThat(app.endpoint().unweave("weave", pattern).getStatus()).isEqualTo(404);
        });
    }

    @Test
    void aPatternMayNameAnAnnotation() {
        new Parser().parse();
        App.run(App.with().withPropertyValues("cputimed.weave=@java.lang.Deprecated#old"), app -> {
            new Parser().old();

            assertThat(app.names()).containsExactly("Parser.old");
        });
    }

    @Test
    void aMethodThatAProxyTimesKeepsItsTimer() {
        App.run(
                App.with(Parser.class)
                        .withPropertyValues("cputimed.include=*Parser", "cputimed.weave=*Cases.Parser#parse"),
                app -> {
                    app.context().getBean(Parser.class).parse();

                    assertThat(app.calls("Parser.parse")).isEqualTo(1);
                });
    }

    @Test
    void whatCannotBeDoneIsRefusedWithTheReason() {
        App.run(App.with().withPropertyValues("cputimed.limits.timers=3"), app -> {
            assertThat(refusal(app, "java.util.HashMap#get")).contains("java.*", "JDK");
            assertThat(refusal(app, "io.micrometer")).contains("timing itself");
            assertThat(refusal(app, Parser.class.getName() + "#*"))
                    .contains("4 methods", "cputimed.limits.timers is 3");
            assertThat(refusal(app, "com.acme.Typo")).contains("matches no method");
            assertThat(refusal(app, "a#b#c")).contains("A pattern is");
            assertThat(refusal(app, " ")).contains("needs a pattern");
            assertThat(app.report("weave.patterns[*]")).isEmpty();
        });
        App.run(
                App.readOnly(),
                app -> assertThat(app.endpoint().weave("weave", ESCAPE).getStatus())
                        .isEqualTo(405));
        App.with()
                .withPropertyValues("cputimed.weave=java.util.*")
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContainingAll("cputimed.weave", "java.util.*", "JDK"));
    }

    @Test
    void aLookInsideAWovenMethodOffersItsFramesAsPatterns() {
        App.run(App.onRealClocks(InsideTest.Opaque.class), app -> {
            InsideTest.Opaque opaque = app.bean(InsideTest.Opaque.class);
            new Thread(opaque::sleep).start();
            try {
                Object look =
                        app.get("inside", "name", "sleeping", "seconds", "1").getBody();

                assertThat(JsonPath.<List<String>>read(look, "roots[*].method")).containsExactly("sleep");
                assertThat(JsonPath.<String>read(look, "hottest[0].pattern"))
                        .isEqualTo(Burn.class.getName() + "#sleepMillis");
            } finally {
                opaque.stop();
            }
        });
    }
}
