package io.gatehouse.gateway.account.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DidDocumentTest {
    private static final Did DID = new Did("did:web:garden.org");
    private static final String PDS = """
            {"id": "#atproto_pds", "type": "AtprotoPersonalDataServer", "serviceEndpoint": "%s"}""";

    @Test
    void takesTheFirstValidHandleAndTheFirstPds() throws IOException {
        String names = "\"https://garden.org\", \"at://not a handle\", \"at://Fern.garden.org\", \"at://later.org\"";
        String services = String.join(
                ",",
                "{\"id\": \"#atproto_pds\", \"type\": \"Other\", \"serviceEndpoint\": \"https://other.org\"}",
                PDS.formatted("https://first.org:443/").replace("#", DID + "#"),
                PDS.formatted("https://second.org"));

        assertThat(read(DID, names, services))
                .isEqualTo(new DidDocument(DID, new Handle("fern.garden.org"), new Origin("https://first.org")));
    }

    @Test
    void anAccountNeedsNoHandle() throws IOException {
        assertThat(read(DID, "", PDS.formatted("https://pds.org")).claimedHandle())
                .isNull();
    }

    @Test
    void refusesTheDocumentOfAnotherDid() {
        assertThatThrownBy(() -> read(new Did("did:web:other.org"), "", PDS.formatted("https://pds.org")))
                .hasMessageContaining("as its id");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "pds.org", "https://pds.org/path", "https://pds.org?q", "https://me@pds.org"})
    void refusesAPdsThatIsNoOrigin(String endpoint) {
        assertThatThrownBy(() -> read(DID, "", PDS.formatted(endpoint))).hasMessageContaining("scheme, host and port");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "garden.org:users:fern",
                "garden.org%3A8443",
                "Garden.org",
                "gar%zzden.org",
                "localhost",
                "localhost%3A8080",
                "garden.test",
                "garden.internal",
                "garden.onion",
                "192.0.2.1"
            })
    void didWebIsAPublicHostNameAlone(String host) {
        assertThatThrownBy(() -> DidResolver.webUrl(new Did("did:web:" + host), false))
                .hasMessageContaining("public host name");
    }

    @Test
    void didWebIsFetchedOverHttps() {
        assertThat(DidResolver.webUrl(DID, false)).isEqualTo("https://garden.org/.well-known/did.json");
    }

    @ParameterizedTest
    @ValueSource(strings = {"did:web", "did:web:", "did:web:a:", "did:web:a%", "Did:web:a", "did:w3b:a", "did:web:a#b"})
    void refusesAMalformedDid(String text) {
        assertThat(Did.parse(text)).isEmpty();
    }

    private static DidDocument read(Did id, String names, String services) throws IOException {
        String json = "{\"id\": \"%s\", \"alsoKnownAs\": [%s], \"service\": [%s]}".formatted(id, names, services);
        return DidDocument.read(DID, new ObjectMapper().readTree(json));
    }
}
