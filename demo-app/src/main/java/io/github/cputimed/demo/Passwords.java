package io.github.cputimed.demo;

import io.github.cputimed.CpuTimed;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.HexFormat;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.springframework.stereotype.Service;

/** Pure computation: CPU time equals wall time. */
@Service
class Passwords {

    /** Few enough for a light demo, and far too few for real passwords. */
    private static final int ROUNDS = 30_000;

    private final SecureRandom random = new SecureRandom();

    @CpuTimed
    public String hash(String password) {
        byte[] salt = new byte[16];
        random.nextBytes(salt);
        try {
            return HexFormat.of()
                    .formatHex(SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                            .generateSecret(new PBEKeySpec(password.toCharArray(), salt, ROUNDS, 256))
                            .getEncoded());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
