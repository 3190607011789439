package io.github.cputimed;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Tags a timed call with the {@code toString()} of an argument.
 *
 * <pre>{@code
 * @CpuTimed
 * public Price quote(@CpuTag("tenant") String tenant, Cart cart) { ... }
 * }</pre>
 *
 * <p>A null or empty argument gives {@code none}. Values beyond the limits, and a {@code toString()} that throws, give
 * {@code other}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface CpuTag {

    /** The tag's key. A key missing from {@code cputimed.tag-keys} stops start-up. */
    String value();
}
