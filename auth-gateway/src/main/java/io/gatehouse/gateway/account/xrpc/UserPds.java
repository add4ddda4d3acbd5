package io.gatehouse.gateway.account.xrpc;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.account.atproto.Dpop;
import io.gatehouse.gateway.account.identity.DidDocument;
import io.gatehouse.gateway.account.identity.Identities;
import io.gatehouse.gateway.account.identity.RemoteRequest;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import io.gatehouse.gateway.account.identity.RemoteServers;
import io.gatehouse.gateway.account.sessions.Session;
import io.gatehouse.gateway.account.sessions.Sessions;
import io.gatehouse.gateway.account.sessions.TokenRefresh;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Makes calls at a user's PDS, with the newest of their sessions that still holds. */
@Singleton
class UserPds {
    private static final int MAX_ANSWER_BYTES = 5 * 1024 * 1024;

    private final Sessions sessions;
    private final TokenRefresh refresh;
    private final Identities identities;
    private final Dpop dpop;
    private final RemoteServers servers;

    UserPds(Sessions sessions, TokenRefresh refresh, Identities identities, Dpop dpop, RemoteServers servers) {
        this.sessions = sessions;
        this.refresh = refresh;
        this.identities = identities;
        this.dpop = dpop;
        this.servers = servers;
    }

    Uni<RemoteResponse> call(UserId user, XrpcCall call) {
        return sessions.of(user).chain(all -> withFirstThatHolds(all, call));
    }

    private Uni<RemoteResponse> withFirstThatHolds(List<Session> candidates, XrpcCall call) {
        if (candidates.isEmpty()) {
            throw ApiException.unauthorized(
                    "sign_in_required", "The user has no session at their PDS. They must sign in again.");
        }
        Supplier<Uni<RemoteResponse>> withNext =
                () -> withFirstThatHolds(candidates.subList(1, candidates.size()), call);
        return fitFor(call, candidates.get(0))
                .chain(held ->
                        held.map(session -> send(session, call, withNext)).orElseGet(withNext));
    }

    /** A PDS that an account has left goes on taking its writes, so each write asks the DID document first. */
    private Uni<Optional<Session>> fitFor(XrpcCall call, Session session) {
        if (call.verb().equals(HttpMethod.GET)) {
            return refresh.ifDue(session);
        }
        return identities
                .findUnlessGone(session.grant().did())
                .onFailure()
                .transform(RemoteServers::asOutage)
                .chain(document -> {
                    Predicate<Session> isAtHome = held -> document.map(DidDocument::pds)
                            .equals(Optional.of(held.grant().pds()));
                    return (isAtHome.test(session) ? refresh.ifDue(session) : refresh.now(session))
                            .map(held -> held.filter(isAtHome));
                });
    }

    /** A refused token may have expired early or been revoked. A refresh tells which. */
    private Uni<RemoteResponse> send(Session session, XrpcCall call, Supplier<Uni<RemoteResponse>> withNext) {
        return sendOnce(session, call)
                .chain(reply -> Dpop.refusesToken(reply)
                        ? refresh.now(session)
                                .chain(held -> held.map(renewed -> sendOnce(renewed, call))
                                        .orElseGet(withNext))
                        : Uni.createFrom().item(reply));
    }

    private Uni<RemoteResponse> sendOnce(Session session, XrpcCall xrpc) {
        RemoteRequest call = xrpc.to(session.grant().pds(), servers.timeout(), MAX_ANSWER_BYTES);
        return (xrpc.isPublic() ? servers.send(call) : dpop.sendAs(session.grant(), call))
                .invoke(reply -> {
                    if (reply.status() >= 500) {
                        reply.requireAvailable();
                    }
                })
                .onFailure()
                .transform(RemoteServers::asOutage);
    }
}
