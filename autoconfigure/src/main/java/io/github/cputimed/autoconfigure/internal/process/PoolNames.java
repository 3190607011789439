package io.github.cputimed.autoconfigure.internal.process;

import io.github.cputimed.internal.text.Text;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Names the pool of a thread, so that pools which differ only in a serial number or a hash are one. */
final class PoolNames {
    private static final int MAX_LENGTH = 64;

    /** So many pools that differ only in their numbers keep those, as two connectors' ports should stay apart. */
    private static final int MAX_IN_A_FAMILY = 4;

    private static final int MAX_FAMILIES = 256;
    private static final Pattern RUNNING_NUMBER = Pattern.compile("[-_#. ]*\\d+$");
    private static final Pattern NUMBER = Pattern.compile("\\d+");
    private static final Pattern HASH =
            Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|(?<=@)\\p{XDigit}{4,8}\\b|\\d{6,}");

    /** Libraries that number each new pool. */
    private static final Pattern SERIAL =
            Pattern.compile("(pool|HttpClient)-\\d+-.*|.*Container#\\d.*|.*-\\d+-[CL]|qtp\\d.*");

    private final Map<String, Set<String>> families = new HashMap<>();

    /** Blank for a thread that has no name. */
    String of(String thread) {
        String pool = RUNNING_NUMBER.matcher(Text.label(thread, 4 * MAX_LENGTH)).replaceFirst("");
        boolean serial = SERIAL.matcher(pool).matches();
        pool = HASH.matcher(pool).replaceAll("N");
        String family = NUMBER.matcher(pool).replaceAll("N");
        return Text.label(serial || !keepsItsNumbers(pool, family) ? family : pool, MAX_LENGTH);
    }

    private boolean keepsItsNumbers(String pool, String family) {
        if (pool.equals(family) || (families.size() == MAX_FAMILIES && !families.containsKey(family))) {
            return false;
        }
        Set<String> members = families.computeIfAbsent(family, any -> new HashSet<>());
        return members.contains(pool) || (members.size() < MAX_IN_A_FAMILY && members.add(pool));
    }
}
