package io.github.cputimed.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The process's memory, in bytes.
 *
 * @param resident physical memory in use now; known on Linux only
 * @param peakResident the most physical memory ever in use; known on Linux only
 * @param heapUsed the Java heap in use now, garbage included
 */
public record ProcessMemory(OptionalLong resident, OptionalLong peakResident, long heapUsed) {

    /** Reads the current figures. */
    public static ProcessMemory read() {
        String status;
        try {
            status = Files.readString(Path.of("/proc/self/status"), StandardCharsets.ISO_8859_1);
        } catch (IOException notLinux) {
            status = "";
        }
        Runtime runtime = Runtime.getRuntime();
        return new ProcessMemory(
                bytes(status, "VmRSS"), bytes(status, "VmHWM"), runtime.totalMemory() - runtime.freeMemory());
    }

    private static OptionalLong bytes(String status, String field) {
        Matcher matcher = Pattern.compile("(?m)^" + field + ":\\s*(\\d+) kB").matcher(status);
        return matcher.find() ? OptionalLong.of(1024 * Long.parseLong(matcher.group(1))) : OptionalLong.empty();
    }
}
