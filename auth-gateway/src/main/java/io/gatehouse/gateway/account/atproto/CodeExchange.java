package io.gatehouse.gateway.account.atproto;

import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.identity.DidDocument;
import io.gatehouse.gateway.account.identity.Identities;
import io.gatehouse.gateway.account.identity.Origin;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** The second half of the flow: trades the code for tokens, and checks that their issuer may speak for the account. */
@Singleton
public class CodeExchange {
    private final Endpoints endpoints;
    private final Identities identities;
    private final Discovery discovery;
    private final PdsGrants grants;
    private final Clock clock;

    /** A grant that has passed every check, and the document that vouched for it. */
    public record Verified(PdsGrant grant, DidDocument account) {}

    CodeExchange(Endpoints endpoints, Identities identities, Discovery discovery, PdsGrants grants, Clock clock) {
        this.endpoints = endpoints;
        this.identities = identities;
        this.discovery = discovery;
        this.grants = grants;
        this.clock = clock;
    }

    public Uni<Verified> redeem(Authorization authorization, String code) {
        var grant = new AuthorizationCodeGrant(
                new AuthorizationCode(code),
                URI.create(authorization.redirectUri()),
                new CodeVerifier(authorization.codeVerifier().reveal()));
        AuthorizationServer server = authorization.server();
        return endpoints
                .post(server.issuer(), server.tokenEndpoint(), authorization.credentials(), grant.toParameters())
                .map(reply -> Endpoints.requireSuccess(reply, "the authorization code"))
                .chain(reply -> verifyOrRevoke(authorization, reply));
    }

    private Uni<Verified> verifyOrRevoke(Authorization authorization, RemoteResponse reply) {
        Tokens tokens = Tokens.read(reply, null, clock.instant());
        return Uni.createFrom()
                .item(() -> subjectOf(reply, tokens, authorization.expected()))
                .chain(identities::findAfresh)
                .chain(account -> requireIssuerOf(account, authorization, tokens))
                .onFailure()
                .call(() -> grants.revoke(authorization.server(), authorization.credentials(), tokens));
    }

    private static Did subjectOf(RemoteResponse reply, Tokens tokens, @Nullable Did expected) {
        if (!tokens.grantsAtproto()) {
            throw ApiException.badRequest("scope_not_granted", reply.from() + " did not grant the atproto scope.");
        }
        Did subject = Did.parse(reply.json().path("sub").asText())
                .orElseThrow(() ->
                        ApiException.badRequest("subject_mismatch", reply.from() + " named no DID as the subject."));
        if (expected != null && !expected.equals(subject)) {
            throw ApiException.badRequest(
                    "subject_mismatch",
                    "The sign-in began for %s, but the subject that came back is %s.".formatted(expected, subject));
        }
        return subject;
    }

    /** Without this, any server could claim any account. */
    private Uni<Verified> requireIssuerOf(DidDocument account, Authorization authorization, Tokens tokens) {
        Origin issuer = authorization.server().issuer();
        return discovery.ofPds(account.pds()).map(rightful -> {
            if (!rightful.issuer().equals(issuer)) {
                throw ApiException.badRequest(
                        "subject_of_another_issuer",
                        "The subject %s belongs to the issuer %s, so %s cannot sign it in."
                                .formatted(account.did(), rightful.issuer(), issuer));
            }
            return new Verified(
                    new PdsGrant(account.did(), account.pds(), rightful, authorization.credentials(), tokens), account);
        });
    }
}
