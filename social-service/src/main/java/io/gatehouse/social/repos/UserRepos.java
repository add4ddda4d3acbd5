package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.gateway.GatewayClient;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;

/** The repositories of users, written through the gateway, which holds their OAuth sessions. */
@Singleton
public class UserRepos {
    private final GatewayClient gateway;
    private final Codec codec;
    private final Clock clock;

    UserRepos(GatewayClient gateway, Codec codec, Clock clock) {
        this.gateway = gateway;
        this.codec = codec;
        this.clock = clock;
    }

    public Uni<RecordRef> create(Actor actor, RecordKey key, Object record) {
        String did = actor.user().did();
        // The URI goes into a community's records, so it is ours and not whatever the user's server claims.
        return write(actor, "putRecord", key.swapIn(did, null, codec.tree(record)))
                .map(output ->
                        new RecordRef(key.uriIn(did), RecordRef.in(output).cid()));
    }

    public Uni<Void> delete(Actor actor, RecordKey key) {
        return write(actor, "deleteRecord", key.in(actor.user().did())).replaceWithVoid();
    }

    private Uni<JsonNode> write(Actor actor, String method, Object input) {
        return gateway.callUsersPds(actor.token(), "com.atproto.repo." + method, input)
                .map(answer -> XrpcAnswer.of(answer.status(), answer.headers(), answer.body())
                        .requireAvailable(clock.instant()))
                .invoke(UserRepos::requireAdmitted)
                .map(XrpcAnswer::output);
    }

    /** Only the gateway's own refusals have a code. */
    private static void requireAdmitted(XrpcAnswer answer) {
        if (answer.status() != 401 && answer.status() != 403) {
            return;
        }
        answer.requireActiveAccount();
        if (answer.status() == 403 && !answer.body().has("code")) {
            throw ApiException.forbidden(
                    "missing_pds_scope",
                    "The user's PDS did not give their session the scope for this: %s. Send them to sign in again, and to allow community memberships."
                            .formatted(answer.complaint()));
        }
        throw switch (answer.body().path("code").asText()) {
            case "", "sign_in_required" ->
                ApiException.unauthorized(
                        "sign_in_required",
                        "The user has no live session at their PDS, or their account has moved to another. Send them to sign in, and then try again.");
            case "invalid_user_token" ->
                ApiException.forbidden(
                        "missing_delegated_grant", "The app's key, or its grant from this user, has been revoked.");
            default -> new IllegalStateException("The gateway is not set up for this service: " + answer.complaint());
        };
    }
}
