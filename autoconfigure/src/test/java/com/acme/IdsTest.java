package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.autoconfigure.internal.auto.names.IdMasking;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        /parcels/7001 | /parcels/{id}
        /users/42/orders/{id} | /users/{id}/orders/{id}
        /hooks/T0kQ3mZp7Lw2Rv8Yb/send | /hooks/{id}/send
        /keys/xKqPzLmWvRtYbNcD | /keys/{id}
        /blobs/3f2b8c1e-aaaa-bbbb-cccc-0123456789ab.png | /blobs/{id}.png
        /commits/9fceb02d | /commits/{id}
        /mail/ann@example.com/inbox | /mail/{id}/inbox
        /search/red%20shoes | /search/{id}
        amq.gen-Jz-abc_Og receive | amq.gen-{id} receive
        orders/customer.42.created send | orders/customer.{id}.created send
        /v1/oauth2/sha256/findByLastName | /v1/oauth2/sha256/findByLastName
        /rest/api/2/issue/{key} | /rest/api/2/issue/{key}
        /s3/{id:[0-9]{3}} | /s3/{id:[0-9]{3}}
        http.client.requests | http.client.requests
        """)
    void idsAndTokensAreMaskedAndWordsAreNot(String text, String name) {
        assertThat(IdMasking.mask(text)).isEqualTo(name);
    }
}
