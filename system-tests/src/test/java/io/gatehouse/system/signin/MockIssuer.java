package io.gatehouse.system.signin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.dpop.verifiers.DPoPIssuer;
import com.nimbusds.oauth2.sdk.dpop.verifiers.DPoPTokenRequestVerifier;
import com.nimbusds.oauth2.sdk.dpop.verifiers.InvalidDPoPProofException;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import com.nimbusds.openid.connect.sdk.Nonce;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import java.net.URI;
import java.net.URLEncoder;
import java.text.ParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The OAuth endpoints of a {@link MockServer}. They refuse any request that the specification does not allow. */
final class MockIssuer {
    /** The forms that were pushed, and the tokens that were revoked. */
    final List<Map<String, String>> pushed = new CopyOnWriteArrayList<>();

    final List<String> revoked = new CopyOnWriteArrayList<>();
    final AtomicInteger redemptions = new AtomicInteger();
    final AtomicInteger refreshes = new AtomicInteger();

    volatile boolean knowsGranularScopes = true;
    /** Changes the answers of the token endpoint. */
    volatile Map<String, Object> tokenFields = Map.of();

    private final String url;
    private final Nonce nonce = new Nonce();
    private final Set<String> seen = ConcurrentHashMap.newKeySet();
    /** By the request URI, code or refresh token that leads to it. Each is taken out when it is used. */
    private final Map<String, Flow> flows = new ConcurrentHashMap<>();

    private record Flow(Map<String, String> request, String key, String subject) {}

    private static final class Refusal extends RuntimeException {
        final String error;

        Refusal(String error, String description) {
            super(description);
            this.error = error;
        }
    }

    MockIssuer(String url) {
        this.url = url;
    }

    Map<String, Object> metadata() {
        return Map.ofEntries(
                Map.entry("issuer", url),
                Map.entry("authorization_endpoint", url + "/authorize"),
                Map.entry("pushed_authorization_request_endpoint", url + "/par?tenant=1"),
                Map.entry("token_endpoint", url + "/token"),
                Map.entry("revocation_endpoint", url + "/revoke"),
                Map.entry("response_types_supported", List.of("code")),
                Map.entry("grant_types_supported", List.of("authorization_code", "refresh_token")),
                Map.entry("code_challenge_methods_supported", List.of("S256")),
                Map.entry("scopes_supported", List.of("atproto", "transition:generic")),
                Map.entry("token_endpoint_auth_methods_supported", List.of("none", "private_key_jwt")),
                Map.entry("token_endpoint_auth_signing_alg_values_supported", List.of("ES256")),
                Map.entry("dpop_signing_alg_values_supported", List.of("ES256")),
                Map.entry("authorization_response_iss_parameter_supported", true),
                Map.entry("require_pushed_authorization_requests", true),
                Map.entry("client_id_metadata_document_supported", true));
    }

    /** Returns the URL of the callback. */
    String approve(String authorizationUrl, String subject) {
        assertThat(authorizationUrl).startsWith(url + "/authorize?");
        Map<String, String> query = fields(URI.create(authorizationUrl).getRawQuery());
        assertThat(query).containsOnlyKeys("client_id", "request_uri");
        Flow flow = flows.remove(query.get("request_uri"));
        return "%s?code=%s&state=%s&iss=%s"
                .formatted(
                        flow.request().get("redirect_uri"),
                        keep(new Flow(flow.request(), flow.key(), subject)),
                        flow.request().get("state"),
                        URLEncoder.encode(url, UTF_8));
    }

    /** As when the user withdraws their consent. */
    void forgetSessions() {
        flows.clear();
    }

    Reply answer(Receiver.Request request) {
        return withoutNonce(request).withHeader("DPoP-Nonce", nonce.getValue());
    }

    Reply withoutNonce(Receiver.Request request) {
        try {
            require(
                    request.header("Content-Type").equals("application/x-www-form-urlencoded"),
                    "invalid_request",
                    "not a form");
            String key = keyThatProved(request);
            Map<String, String> form = fields(request.text());
            return switch (request.uri().getPath()) {
                case "/par" -> MockServer.json(201, Map.of("request_uri", push(form, key), "expires_in", 300));
                case "/token" -> MockServer.json(200, issue(form, key));
                default -> revoke(form);
            };
        } catch (Refusal refusal) {
            return MockServer.json(400, Map.of("error", refusal.error, "error_description", refusal.getMessage()));
        }
    }

    private String keyThatProved(Receiver.Request request) {
        URI endpoint = URI.create(url + request.uri().getPath());
        try {
            SignedJWT proof = SignedJWT.parse(request.header("DPoP"));
            var claims = proof.getJWTClaimsSet();
            require(seen.add(claims.getJWTID()), "invalid_dpop_proof", "the proof was used before");
            require(endpoint.toString().equals(claims.getClaim("htu")), "invalid_dpop_proof", "wrong htu");
            require(nonce.getValue().equals(claims.getClaim("nonce")), "use_dpop_nonce", "wrong nonce");
            return new DPoPTokenRequestVerifier(Set.of(JWSAlgorithm.ES256), endpoint, 60, 60, null)
                    .verify(new DPoPIssuer("gateway"), proof, nonce)
                    .getValue()
                    .toString();
        } catch (ParseException | InvalidDPoPProofException | JOSEException invalid) {
            throw new Refusal("invalid_dpop_proof", invalid.getMessage());
        }
    }

    private String push(Map<String, String> form, String key) {
        pushed.add(form);
        Map<String, String> declared = fields(URI.create(form.get("client_id")).getRawQuery());
        List<String> scopes = List.of(form.get("scope").split(" "));
        require("code".equals(form.get("response_type")), "unsupported_response_type", "only code");
        require("S256".equals(form.get("code_challenge_method")), "invalid_request", "only S256");
        require(
                declared.get("redirect_uri").equals(form.get("redirect_uri")),
                "invalid_request",
                "undeclared redirect_uri");
        require(
                scopes.contains("atproto")
                        && List.of(declared.get("scope").split(" ")).containsAll(scopes),
                "invalid_scope",
                "undeclared");
        require(
                knowsGranularScopes || Set.of("atproto", "transition:generic").containsAll(scopes),
                "invalid_scope",
                "unknown");
        require(
                Stream.of(form.get("state"), form.get("code_challenge"), key).allMatch(seen::add),
                "invalid_request",
                "the state, the challenge or the key is not new");
        return keep(new Flow(form, key, null));
    }

    private Map<String, Object> issue(Map<String, String> form, String key) {
        boolean refresh = form.get("grant_type").equals("refresh_token");
        (refresh ? refreshes : redemptions).incrementAndGet();
        Flow flow = flows.remove(form.get(refresh ? "refresh_token" : "code"));
        require(flow != null, "invalid_grant", "unknown, or used before");
        require(flow.key().equals(key), "invalid_grant", "another DPoP key");
        require(flow.request().get("client_id").equals(form.get("client_id")), "invalid_grant", "another client");
        if (!refresh) {
            var challenge =
                    CodeChallenge.compute(CodeChallengeMethod.S256, new CodeVerifier(form.get("code_verifier")));
            require(
                    challenge.getValue().equals(flow.request().get("code_challenge")),
                    "invalid_grant",
                    "wrong verifier");
            require(
                    flow.request().get("redirect_uri").equals(form.get("redirect_uri")),
                    "invalid_grant",
                    "another redirect_uri");
        }
        Map<String, Object> tokens = new HashMap<>(Map.of(
                "token_type",
                "DPoP",
                "access_token",
                "mock-" + UUID.randomUUID(),
                "refresh_token",
                keep(flow),
                "expires_in",
                3600,
                "scope",
                flow.request().get("scope"),
                "sub",
                flow.subject()));
        tokens.putAll(tokenFields);
        return tokens;
    }

    private Reply revoke(Map<String, String> form) {
        if (flows.remove(form.get("token")) != null) {
            revoked.add(form.get("token"));
        }
        return Reply.status(200);
    }

    private String keep(Flow flow) {
        String name = "mock-" + UUID.randomUUID();
        flows.put(name, flow);
        return name;
    }

    private static Map<String, String> fields(String encoded) {
        return URLUtils.parseParameters(encoded).entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, field -> field.getValue().get(0)));
    }

    private static void require(boolean holds, String error, String description) {
        if (!holds) {
            throw new Refusal(error, description);
        }
    }
}
