package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.social.gateway.GatewayClient;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Signs in to a community's account. A PDS allows few of these, so a session is kept: see {@link Logins}. */
@Singleton
public class PasswordSignIn {
    static final String WRONG_PASSWORD = "wrong_password";

    private final GatewayClient gateway;
    private final Xrpc xrpc;

    public record SignedIn(Login login, String handle) {}

    PasswordSignIn(GatewayClient gateway, Xrpc xrpc) {
        this.gateway = gateway;
        this.xrpc = xrpc;
    }

    /** The account is a handle or a DID. */
    public Uni<SignedIn> to(String account, Secret password, @Nullable String pinnedPds) {
        if (pinnedPds != null) {
            return createSession(pinnedPds, account.replaceFirst("^@", ""), password)
                    .map(session -> new SignedIn(
                            new Login(
                                    session.path("did").asText(),
                                    pinnedPds,
                                    true,
                                    Login.Credentials.of(password, session)),
                            session.path("handle").asText().replaceAll("[^\\w.-]", "")));
        }
        return gateway.identifyAfresh(account, PasswordSignIn::unknown).chain(identity -> {
            String pds = identity.pds();
            if (pds == null) {
                throw ApiException.invalid("did", "must be a DID or a handle");
            }
            return createSession(pds, identity.did(), password)
                    .map(session -> new SignedIn(
                            new Login(identity.did(), pds, false, Login.Credentials.of(password, session)),
                            identity.handle()));
        });
    }

    private Uni<JsonNode> createSession(String pds, String account, Secret password) {
        return xrpc.procedure(
                        pds,
                        "com.atproto.server.createSession",
                        null,
                        Map.of("identifier", account, "password", password))
                .map(answer -> {
                    answer.requireActiveAccount();
                    if (answer.status() == 401) {
                        throw ApiException.badRequest(
                                WRONG_PASSWORD,
                                "The PDS at %s refused the password of %s: %s."
                                        .formatted(pds, account, answer.complaint()));
                    }
                    String did = answer.output().path("did").asText();
                    if (!did.matches("did:[\\w.:%-]{3,2044}") || (account.startsWith("did:") && !did.equals(account))) {
                        throw ApiException.badRequest(
                                "pds_refused", "The server at " + pds + " did not sign in to that account.");
                    }
                    return answer.body();
                });
    }

    private static ApiException unknown(String why) {
        return ApiException.badRequest("account_not_found", "The community's account was not found. " + why);
    }
}
