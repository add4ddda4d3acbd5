package io.gatehouse.gateway.account.atproto;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.oauth2.sdk.dpop.DefaultDPoPProofFactory;
import com.nimbusds.oauth2.sdk.token.DPoPAccessToken;
import com.nimbusds.openid.connect.sdk.Nonce;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.account.identity.Origin;
import io.gatehouse.gateway.account.identity.RemoteRequest;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import io.gatehouse.gateway.account.identity.RemoteServers;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URI;
import java.text.ParseException;
import java.time.Duration;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sends requests with a proof that we hold the session's key (RFC 9449), and keeps up with each server's nonce. */
@Singleton
public class Dpop {
    private static final Pattern NONCE = Pattern.compile("[!-~]{1,1024}");

    private final RemoteServers servers;
    private final Cache<NonceOwner, Nonce> nonces = Caffeine.newBuilder()
            .maximumSize(50_000)
            .expireAfterWrite(Duration.ofMinutes(5))
            .build();

    private record NonceOwner(String keyHash, Origin server) {}

    Dpop(RemoteServers servers) {
        this.servers = servers;
    }

    static Secret newKey() {
        try {
            return new Secret(new ECKeyGenerator(Curve.P_256).generate().toJSONString());
        } catch (JOSEException inEveryJdk) {
            throw new IllegalStateException(inEveryJdk);
        }
    }

    /** Whether the server refused the access token itself, and not the proof or the request. */
    public static boolean refusesToken(RemoteResponse reply) {
        return reply.status() == 401 && says(reply, "invalid_token");
    }

    /** A call to the user's PDS, with their access token. */
    public Uni<RemoteResponse> sendAs(PdsGrant grant, RemoteRequest call) {
        Secret token = grant.tokens().access();
        return send(grant.credentials().dpopKey(), token, () -> call.with("Authorization", "DPoP " + token.reveal()));
    }

    /** The call is made anew when a nonce is demanded, since a client assertion in it cannot be sent twice. */
    Uni<RemoteResponse> send(Secret key, @Nullable Secret accessToken, Supplier<RemoteRequest> call) {
        Uni<RemoteResponse> attempt = Uni.createFrom().deferred(() -> sendOnce(key, accessToken, call.get()));
        return attempt.chain(
                reply -> demandsNonce(reply) ? attempt : Uni.createFrom().item(reply));
    }

    private Uni<RemoteResponse> sendOnce(Secret key, @Nullable Secret accessToken, RemoteRequest call) {
        NonceOwner owner = new NonceOwner(key.sha256(), servers.requireHttps(call.url()));
        String proof = proof(key, call, accessToken, nonces.getIfPresent(owner));
        return servers.send(call.with("DPoP", proof)).invoke(reply -> nonces.put(owner, nonceIn(reply)));
    }

    private static Nonce nonceIn(RemoteResponse reply) {
        String nonce = reply.header("DPoP-Nonce");
        if (NONCE.matcher(nonce).matches()) {
            return new Nonce(nonce);
        }
        // A proxy's own error has no nonce either, and passes.
        reply.requireAvailable();
        throw ApiException.badRequest(
                "missing_dpop_nonce",
                "%s answered with status %d and no DPoP-Nonce header, which the AT Protocol requires."
                        .formatted(reply.from(), reply.status()));
    }

    private static boolean demandsNonce(RemoteResponse reply) {
        return (reply.status() == 400 || reply.status() == 401) && says(reply, "use_dpop_nonce");
    }

    /** An issuer puts its error in the body and a PDS in a header. We take either from both. */
    private static boolean says(RemoteResponse reply, String error) {
        return reply.header("WWW-Authenticate").contains("error=\"" + error + "\"")
                || reply.json().path("error").asText().equals(error);
    }

    private static String proof(Secret key, RemoteRequest call, @Nullable Secret accessToken, @Nullable Nonce nonce) {
        try {
            return new DefaultDPoPProofFactory(ECKey.parse(key.reveal()), JWSAlgorithm.ES256)
                    .createDPoPJWT(
                            call.method().name(),
                            URI.create(call.url().split("[?#]", 2)[0]),
                            accessToken == null ? null : new DPoPAccessToken(accessToken.reveal()),
                            nonce)
                    .serialize();
        } catch (JOSEException | ParseException unusable) {
            // Without the cause, which may quote the key.
            throw new IllegalStateException("A DPoP key of our own making cannot sign.");
        }
    }
}
