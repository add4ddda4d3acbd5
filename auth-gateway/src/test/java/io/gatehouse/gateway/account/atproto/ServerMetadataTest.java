package io.gatehouse.gateway.account.atproto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.gateway.account.identity.Origin;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServerMetadataTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Origin ISSUER = new Origin("https://auth.garden.org");
    private static final Origin PDS = new Origin("https://pds.garden.org");
    private static final String COMPLETE = """
            {
              "issuer": "https://auth.garden.org",
              "authorization_endpoint": "https://auth.garden.org/authorize",
              "token_endpoint": "https://auth.garden.org/token",
              "pushed_authorization_request_endpoint": "https://auth.garden.org/par",
              "response_types_supported": ["code"],
              "grant_types_supported": ["authorization_code", "refresh_token"],
              "code_challenge_methods_supported": ["S256"],
              "scopes_supported": ["atproto"],
              "token_endpoint_auth_methods_supported": ["none", "private_key_jwt"],
              "token_endpoint_auth_signing_alg_values_supported": ["ES256"],
              "dpop_signing_alg_values_supported": ["ES256"],
              "authorization_response_iss_parameter_supported": true,
              "require_pushed_authorization_requests": true,
              "client_id_metadata_document_supported": true
            }""";

    @Test
    void takesAServerThatDeclaresWhatItMust() throws IOException {
        assertThat(AuthorizationServer.read(ISSUER, JSON.readTree(COMPLETE)))
                .isEqualTo(new AuthorizationServer(
                        ISSUER, ISSUER + "/authorize", ISSUER + "/par", ISSUER + "/token", null));
    }

    static Stream<String> fields() throws IOException {
        return JSON.readTree(COMPLETE).propertyStream().map(Map.Entry::getKey);
    }

    @ParameterizedTest
    @MethodSource("fields")
    void namesAFieldThatIsMissing(String field) throws IOException {
        ObjectNode metadata = ((ObjectNode) JSON.readTree(COMPLETE)).without(field);

        assertThatThrownBy(() -> AuthorizationServer.read(ISSUER, metadata)).hasMessageContaining(field);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            issuer | "https://auth.garden.org/"
            authorization_endpoint | "javascript:alert(1)"
            token_endpoint | "http://auth.garden.org/token"
            revocation_endpoint | "/revoke"
            grant_types_supported | ["authorization_code"]
            code_challenge_methods_supported | ["plain"]
            token_endpoint_auth_methods_supported | ["none"]
            token_endpoint_auth_signing_alg_values_supported | ["ES256", "none"]
            require_pushed_authorization_requests | "true"
            require_request_uri_registration | false
            """)
    void namesAFieldThatIsWrong(String field, String value) throws IOException {
        ObjectNode metadata = ((ObjectNode) JSON.readTree(COMPLETE)).set(field, JSON.readTree(value));

        assertThatThrownBy(() -> AuthorizationServer.read(ISSUER, metadata)).hasMessageContaining(field);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "https://a.org,https://b.org",
                "https://a.org/",
                "https://a.org/oauth",
                "https://a.org:443",
                "https://me@a.org"
            })
    void aPdsNamesExactlyOneBareOrigin(String issuers) {
        JsonNode resource = resource(PDS, issuers.isEmpty() ? List.of() : List.of(issuers.split(",")));

        assertThatThrownBy(() -> Discovery.issuerIn(resource, PDS)).hasMessageContaining("authorization_servers");
    }

    @Test
    void aPdsSpeaksOnlyForItself() {
        assertThat(Discovery.issuerIn(resource(PDS, List.of(ISSUER.value())), PDS))
                .isEqualTo(ISSUER);
        assertThatThrownBy(() -> Discovery.issuerIn(resource(ISSUER, List.of(ISSUER.value())), PDS))
                .hasMessageContaining("as resource");
    }

    private static JsonNode resource(Origin origin, List<String> issuers) {
        return JSON.valueToTree(Map.of("resource", origin.value(), "authorization_servers", issuers));
    }
}
