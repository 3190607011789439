package io.github.cputimed;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Records the wall time, CPU time and allocation of calls to a Spring bean.
 *
 * <pre>{@code
 * @CpuTimed("checkout")
 * public Receipt checkout(Cart cart) { ... }
 * }</pre>
 *
 * <p>On a type it covers the public methods, except those of {@code Object}. It is inherited from interfaces and
 * superclasses, and may be composed into other annotations. An annotation on a method replaces the one on its type.
 *
 * <p>Calls are seen by a proxy, so a bean's calls to itself are not timed, nor are final, private or static methods.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE, ElementType.ANNOTATION_TYPE})
public @interface CpuTimed {

    /** The timer's name; {@code SimpleClass.method} when empty. */
    String value() default "";

    /** Fixed tags, each as {@code key=value}. A key missing from {@code cputimed.tag-keys} stops start-up. */
    String[] tags() default {};
}
