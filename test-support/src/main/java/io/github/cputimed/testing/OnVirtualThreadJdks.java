package io.github.cputimed.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.params.provider.MethodSource;

/** Gives a parameterised test Java 25, and with -Pmatrix Java 21 too. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@MethodSource("io.github.cputimed.testing.Tools#releasesWithVirtualThreads")
public @interface OnVirtualThreadJdks {}
