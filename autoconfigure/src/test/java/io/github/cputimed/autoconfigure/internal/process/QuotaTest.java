package io.github.cputimed.autoconfigure.internal.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuotaTest {
    @TempDir
    Path mount;

    private Path write(String file, String text) throws IOException {
        Files.createDirectories(mount.resolve(file).getParent());
        return Files.writeString(mount.resolve(file), text + "\n");
    }

    @Test
    void version1IsFoundWhereItsControllersAreMountedInAnotherOrder() throws IOException {
        write("cpu,cpuacct/cpu.cfs_quota_us", "150000");
        write("cpu,cpuacct/cpu.cfs_period_us", "100000");

        assertThat(Quota.read(write("membership", "4:cpuacct,cpu:/docker/abc"), mount)
                        .cores())
                .isEqualTo(1.5);
    }

    @Test
    void aParentsTighterQuotaHolds() throws IOException {
        write("pod/cpu.max", "50000 100000");
        write("pod/app/cpu.max", "200000 100000");

        assertThat(Quota.read(write("membership", "0::/pod/app"), mount).cores())
                .isEqualTo(0.5);
    }
}
