package io.github.cputimed.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.params.provider.MethodSource;

/** Gives a parameterised test the build's own release of Java, or with -Pmatrix Java 17, 21 and 25. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@MethodSource("io.github.cputimed.testing.Tools#releases")
public @interface OnEachJdk {}
