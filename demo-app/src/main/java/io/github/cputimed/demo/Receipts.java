package io.github.cputimed.demo;

import io.github.cputimed.CpuTimed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32;
import org.springframework.stereotype.Service;

/** File I/O through the page cache: CPU time, most of it in the kernel. */
@Service
class Receipts {

    private static final int PAGES = 32;
    private static final int PAGE_BYTES = 128 * 1024;

    private static final ThreadLocal<ByteBuffer> PAGE =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(PAGE_BYTES));

    /** Writes the receipt as a scanned document would be written, reads it back, and returns its checksum. */
    @CpuTimed
    public String archive(String receipt) {
        ByteBuffer page = PAGE.get().clear().put(receipt.getBytes(StandardCharsets.UTF_8));
        CRC32 checksum = new CRC32();
        checksum.update(page.flip());
        try (FileChannel file = FileChannel.open(
                Files.createTempFile("receipt", ".bin"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            for (int i = 0; i < PAGES; i++) {
                file.write(page.clear());
            }
            file.position(0);
            for (int i = 0; i < PAGES; i++) {
                if (file.read(page.clear()) < 0) {
                    throw new IOException("The receipt is shorter than what was written");
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Long.toHexString(checksum.getValue());
    }
}
