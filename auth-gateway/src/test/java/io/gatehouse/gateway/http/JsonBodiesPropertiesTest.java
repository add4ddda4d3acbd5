package io.gatehouse.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.errors.ApiException;
import io.vertx.core.buffer.Buffer;
import java.nio.charset.Charset;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Size;

class JsonBodiesPropertiesTest {

    @Property(seed = "1")
    void everyUnicodeEncodingGivesTheSameText(
            @ForAll String text, @ForAll("encodings") Charset encoding, @ForAll boolean marked) {
        String json = "{\"name\":\"" + text.replaceAll("[\\p{Cntrl}\"\\\\]", "") + "\"}";
        byte[] sent = ((marked ? "\uFEFF" : "") + json).getBytes(encoding);

        assertThat(JsonBodies.normalise("application/json", Buffer.buffer(sent)).toString())
                .isEqualTo(json);
    }

    @Property(seed = "1")
    void anyBytesBecomeTheStartOfAnObjectOrAreRefused(@ForAll @Size(max = 12) byte[] rest, @ForAll boolean opened) {
        try {
            Buffer body = Buffer.buffer(opened ? "{" : "").appendBytes(rest);
            assertThat(JsonBodies.normalise(null, body).toString().strip())
                    .startsWith("{")
                    .doesNotContain("\0");
        } catch (ApiException refusal) {
            assertThat(refusal.status()).isEqualTo(400);
        }
    }

    @Provide
    Arbitrary<Charset> encodings() {
        return Arbitraries.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")
                .map(Charset::forName);
    }
}
