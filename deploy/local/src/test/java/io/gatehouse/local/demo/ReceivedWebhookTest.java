package io.gatehouse.local.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import org.junit.jupiter.api.Test;

/** The signatures were computed with Python's hmac module. */
class ReceivedWebhookTest {

    private static final String SECRET = "whsec_YSBrZXkgZm9yIHRoaXMgdGVzdA==";

    @Test
    void acceptsTheSignedBody() {
        var delivery = new ReceivedWebhook(signed(), "{\"id\":\"1\"}");

        assertThat(delivery.hasBodySignature(SECRET)).isTrue();
        assertThat(delivery.hasStandardSignature(SECRET)).isTrue();
    }

    @Test
    void refusesAnotherBody() {
        var delivery = new ReceivedWebhook(signed(), "{\"id\":\"2\"}");

        assertThat(delivery.hasBodySignature(SECRET)).isFalse();
        assertThat(delivery.hasStandardSignature(SECRET)).isFalse();
    }

    private static Headers signed() {
        var headers = new Headers();
        headers.add("X-Webhook-Signature", "sha256=1ccf30cae71172fb0a7f72a956f432c2d28b887fe3267af20092d50df2b84116");
        headers.add("webhook-id", "d1");
        headers.add("webhook-timestamp", "1700000000");
        headers.add("webhook-signature", "v1,other v1,sWAPEHy3rS7hl8ZnhzUKNkCksvFrobyuYoBrFFUSugI=");
        return headers;
    }
}
