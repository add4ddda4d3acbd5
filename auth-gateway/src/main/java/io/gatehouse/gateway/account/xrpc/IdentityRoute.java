package io.gatehouse.gateway.account.xrpc;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.identity.DidDocument;
import io.gatehouse.gateway.account.identity.Handle;
import io.gatehouse.gateway.account.identity.Identifier;
import io.gatehouse.gateway.account.identity.Identities;
import io.gatehouse.gateway.account.identity.Origin;
import io.gatehouse.gateway.account.identity.PastedInput;
import io.gatehouse.gateway.account.users.Users;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.http.InternalRoutes;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.Json;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Tells a team's own service who is behind a name, so that it needs no resolver of its own. */
@Singleton
class IdentityRoute implements InternalRoutes {
    private static final String NAME = "name";

    private final XrpcCallers callers;
    private final Identities identities;
    private final Users users;

    /** A user's UUID is answered from our own records, which hold no PDS. */
    record Account(
            UserId id, String did, String handle, @Nullable Origin pds) {}

    IdentityRoute(XrpcCallers callers, Identities identities, Users users) {
        this.callers = callers;
        this.identities = identities;
        this.users = users;
    }

    @Override
    public void mount(Router router) {
        router.get("/internal/identities").method(HttpMethod.HEAD).handler(this::handle);
    }

    private void handle(RoutingContext context) {
        callers.serviceOf(context.request())
                .chain(() -> find(context.request()))
                .subscribe()
                .with(
                        account -> {
                            context.response().putHeader("Content-Type", "application/json");
                            Bodies.send(context.request(), Json.encodeToBuffer(account));
                        },
                        context::fail);
    }

    private Uni<Account> find(HttpServerRequest request) {
        String name = request.getParam(NAME, "");
        boolean fresh = isSet(request, "fresh", "false");
        boolean confirmHandle = isSet(request, "confirmHandle", "true");
        return UserId.parse(name)
                .filter(id -> !name.contains(":"))
                .map(this::user)
                .orElseGet(() -> onNetwork(PastedInput.read(NAME, name), fresh, confirmHandle));
    }

    private static boolean isSet(HttpServerRequest request, String option, String otherwise) {
        String value = request.getParam(option, otherwise);
        if (!value.matches("true|false")) {
            throw ApiException.invalid(option, "must be true or false");
        }
        return value.equals("true");
    }

    private Uni<Account> user(UserId id) {
        return users.stored(id)
                .map(found -> found.map(user -> new Account(id, user.did(), user.handle(), null))
                        .orElseThrow(
                                () -> ApiException.notFound("user_not_found", "No user with this id has signed in.")));
    }

    private Uni<Account> onNetwork(Identifier name, boolean fresh, boolean confirmHandle) {
        if (name instanceof Handle handle) {
            return (fresh ? identities.findAfresh(handle) : identities.find(handle))
                    .map(document -> accountOf(document, handle));
        }
        if (name instanceof Did did) {
            return (fresh ? unlessGone(did) : identities.find(did))
                    .chain(document -> (confirmHandle
                                    ? handleOf(document, fresh)
                                    : Uni.createFrom().item(Handle.INVALID))
                            .map(handle -> accountOf(document, handle)));
        }
        throw ApiException.invalid(NAME, "must be a handle, a DID or a user's UUID");
    }

    private Uni<DidDocument> unlessGone(Did did) {
        return identities
                .findUnlessGone(did)
                .map(found -> found.orElseThrow(() -> ApiException.notFound(
                        "did_gone", "The DID " + did + " has no document any more, or never had one.")));
    }

    private Uni<Handle> handleOf(DidDocument document, boolean fresh) {
        return fresh ? identities.confirmedHandleAfresh(document) : identities.confirmedHandle(document);
    }

    private static Account accountOf(DidDocument document, Handle handle) {
        return new Account(document.did().userId(), document.did().value(), handle.value(), document.pds());
    }
}
