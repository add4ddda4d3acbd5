package io.gatehouse.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.errors.ApiException;
import java.net.URI;
import java.net.URLDecoder;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class EdgePropertiesTest {

    private final ClientAddresses addresses = new ClientAddresses(Optional.of(List.of("10.0.0.0/8")));

    @Property(seed = "1", tries = 5_000)
    void anAcceptedPathHasTheSameSegmentsForAServerThatDecodesAndNormalisesIt(@ForAll("paths") String path) {
        RequestPath parsed;
        try {
            parsed = RequestPath.parse(path, null);
        } catch (ApiException refusal) {
            assertThat(refusal.code()).isEqualTo("invalid_path");
            return;
        }
        String decoded = URLDecoder.decode(parsed.target(), UTF_8);
        String asAnUpstreamMight =
                decoded.replace('\\', '/').replaceAll(";[^/]*", "").replace("%", "%25");
        String normalised =
                URI.create("http://upstream" + asAnUpstreamMight).normalize().getPath();
        assertThat(RequestPath.split(normalised)).isEqualTo(parsed.segments()).doesNotContain("..");
    }

    @Property(seed = "1")
    void nothingThatAClientPutsInForwardedForChangesItsAddress(
            @ForAll("claims") String claim, @ForAll @IntRange(max = 255) int host) {
        String client = "203.0.113." + host;

        assertThat(addresses.behind("10.0.0.1", List.of(claim + ", " + client, "10.0.0.2")))
                .isEqualTo(client);
        assertThat(addresses.behind(client, List.of(claim))).isEqualTo(client);
    }

    @Provide
    Arbitrary<String> paths() {
        return Arbitraries.of(
                        "/", "/", "a", "b", ".", "..", "%2e", "%2E", "%2f", "%5c", "%25", "%3b", ";", "\\", "%", "%41")
                .list()
                .ofMaxSize(7)
                .map(pieces -> "/" + String.join("", pieces));
    }

    @Provide
    Arbitrary<String> claims() {
        return Arbitraries.of("10.0.0.9", "198.51.100.1", "[::1]:80", ",", " ", "unknown", "*", "/8")
                .list()
                .ofMaxSize(5)
                .map(pieces -> String.join("", pieces));
    }
}
