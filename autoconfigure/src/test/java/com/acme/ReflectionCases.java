package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** All that reflection shows of a loaded class is the same after weaving, and after the weaving is taken out. */
class ReflectionCases {
    /** Libraries that were compiled with parameter names, and our own unusual declarations. */
    private static final List<String> PACKAGES = List.of(
            "org.springframework.web.servlet.mvc",
            "org.springframework.transaction",
            "org.springframework.boot.actuate.health",
            "org.springframework.http.converter",
            "com.jayway.jsonpath.internal.filter");

    @Retention(RetentionPolicy.RUNTIME)
    @java.lang.annotation.Target(ElementType.TYPE_USE)
    @interface OnType {
        String value();
    }

    @Retention(RetentionPolicy.RUNTIME)
    @interface Anywhere {
        int[] value() default {1, 2};
    }

    static class Unusual {
        sealed interface Shape permits Plain, Marked, Typed, Kind {
            default int corners(@Anywhere int scale) {
                return scale;
            }
        }

        record Plain(String label, int size) implements Shape {}

        record Marked(@Anywhere(3) String label) implements Shape {}

        record Typed(@OnType("component") String label, List<@OnType("argument") String> parts) implements Shape {}

        enum Kind implements Shape {
            ROUND("round");

            final String word;

            Kind(@Anywhere String word) {
                this.word = word;
            }
        }

        class Inner<@OnType("variable") T extends Comparable<T>> {
            @Anywhere
            volatile @OnType("field") T value;

            Inner(@Anywhere final T value) {
                this.value = value;
            }

            public @OnType("result") T larger(final @OnType("parameter") T other, String... notes)
                    throws @OnType("thrown") IOException {
                @OnType("local")
                T mine = value;
                return mine.compareTo(other) > notes.length ? mine : other;
            }

            public Object self() {
                return Unusual.this;
            }
        }
    }

    @Test
    void overManyRealClasses() throws IOException {
        List<Class<?>> classes = new ArrayList<>(List.of(Unusual.class.getDeclaredClasses()));
        for (String name : PACKAGES) {
            classes.addAll(classesOf(name));
        }
        List<String> patterns = new ArrayList<>(PACKAGES);
        patterns.add("com.acme.ReflectionCases.Unusual.*");
        Map<Class<?>, List<String>> before = describe(classes);
        assertThat(before).hasSizeGreaterThan(250);
        assertThat(before.get(Unusual.Plain.class).toString()).contains("String label");

        App.run(App.with(), app -> {
            for (String pattern : patterns) {
                assertThat(app.endpoint().weave("weave", pattern).getStatus())
                        .as(pattern)
                        .isIn(200, 400);
            }
            assertThat(new Unusual.Plain("pen", 1).corners(4)).isEqualTo(4);
            assertThat(app.calls("Shape.corners")).isEqualTo(1);
            assertThat(app.report("weave.patterns")).hasSizeGreaterThan(3);
            System.out.println(before.size() + " classes; left alone: "
                    + app.report("skipped").size());
            describe(classes)
                    .forEach((type, now) -> assertThat(now).as("woven %s", type).isEqualTo(before.get(type)));

            patterns.forEach(pattern -> app.endpoint().unweave("weave", pattern));
            describe(classes)
                    .forEach((type, now) ->
                            assertThat(now).as("restored %s", type).isEqualTo(before.get(type)));
        });
    }

    private static List<Class<?>> classesOf(String packageName) throws IOException {
        String folder = packageName.replace('.', '/');
        List<Class<?>> classes = new ArrayList<>();
        for (Resource file :
                new PathMatchingResourcePatternResolver().getResources("classpath*:" + folder + "/**/*.class")) {
            String url = file.getURL().toString();
            try {
                Class<?> type = Class.forName(
                        url.substring(url.lastIndexOf(folder), url.length() - ".class".length())
                                .replace('/', '.'),
                        false,
                        ReflectionCases.class.getClassLoader());
                var unused = describe(type);
                classes.add(type);
            } catch (ClassNotFoundException | LinkageError | TypeNotPresentException needsAnOptionalLibrary) {
                // Reflection shows nothing of it to compare.
            }
        }
        return classes;
    }

    private static Map<Class<?>, List<String>> describe(List<Class<?>> classes) {
        return classes.stream().collect(Collectors.toMap(type -> type, ReflectionCases::describe));
    }

    private static List<String> describe(Class<?> type) {
        List<String> lines = new ArrayList<>();
        lines.add(text(
                type.toGenericString(),
                type.getDeclaredAnnotations(),
                type.getAnnotatedSuperclass(),
                type.getAnnotatedInterfaces(),
                type.getPermittedSubclasses(),
                type.getNestHost(),
                type.getDeclaredClasses(),
                type.getEnclosingClass(),
                type.getEnclosingMethod(),
                type.getEnclosingConstructor()));
        Stream.of(type.getTypeParameters())
                .forEach(each -> lines.add(text(each.getAnnotations(), each.getAnnotatedBounds())));
        Stream.of(type.getDeclaredFields())
                .forEach(each ->
                        lines.add(text(each.toGenericString(), each.getAnnotations(), each.getAnnotatedType())));
        Stream.ofNullable(type.getRecordComponents())
                .flatMap(Stream::of)
                .forEach(each ->
                        lines.add(text(each, each.getAnnotations(), each.getAnnotatedType(), each.getAccessor())));
        Stream.<Executable>concat(Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                .forEach(each -> lines.add(describe(each)));
        return lines;
    }

    private static String describe(Executable method) {
        return text(
                method.toGenericString(),
                method.getModifiers(),
                method.getAnnotations(),
                method.getParameters(),
                Stream.of(method.getParameters()).map(Parameter::getModifiers).toList(),
                method.getParameterAnnotations(),
                method.getAnnotatedParameterTypes(),
                method.getAnnotatedReturnType(),
                method.getAnnotatedExceptionTypes(),
                method instanceof Method element ? element.getDefaultValue() : null);
    }

    private static String text(Object... parts) {
        return Arrays.deepToString(parts);
    }
}
