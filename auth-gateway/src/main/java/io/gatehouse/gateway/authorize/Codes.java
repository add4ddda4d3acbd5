package io.gatehouse.gateway.authorize;

import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.oauth.OAuthScope;
import io.gatehouse.common.oauth.TokenOrders;
import io.gatehouse.common.oauth.UserConsent;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.access.SignedIn;
import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.users.UserView;
import io.gatehouse.gateway.account.users.Users;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Has the registry find or give the user's grants, and token-service issue a code that rests on them. */
@Singleton
class Codes {
    private final ServiceClient registry;
    private final ServiceClient tokenService;
    private final Users users;

    Codes(ServiceClient.Factory services, Users users) {
        this.registry = services.to("registry");
        this.tokenService = services.to("token");
        this.users = users;
    }

    /** Empty unless the user has granted all that is asked. */
    Uni<Optional<Secret>> ifGranted(ClientRedirect back, CodeRequest request, SignedIn user) {
        return issue("/internal/consent-lookups", back, request, user);
    }

    /** Empty only if the user has withdrawn in the same moment. */
    Uni<Optional<Secret>> granting(ClientRedirect back, CodeRequest request, SignedIn user) {
        return issue("/internal/consents", back, request, user);
    }

    private Uni<Optional<Secret>> issue(String call, ClientRedirect back, CodeRequest request, SignedIn user) {
        UserConsent consent = new UserConsent(back.client().appId(), user.did(), request.rights());
        return registry.post(call, consent, UserConsent.Covering.class).chain(covering -> {
            if (covering.grantIds().isEmpty()) {
                return Uni.createFrom().item(Optional.empty());
            }
            return handleOf(user, request)
                    .map(handle -> new TokenOrders.Authorize(
                            consent,
                            covering.grantIds(),
                            back.client().publicClient(),
                            handle.orElse(null),
                            user.since(),
                            back.uri(),
                            request.codeChallenge(),
                            request.nonce(),
                            back.stateHash()))
                    .chain(order -> tokenService.post("/internal/authorizations", order, TokenOrders.Code.class))
                    .map(issued -> Optional.of(issued.code()));
        });
    }

    private Uni<Optional<String>> handleOf(SignedIn user, CodeRequest request) {
        return request.rights().hasCapability(OAuthScope.IDENTITY)
                ? users.current(new Did(user.did())).map(UserView::confirmedHandle)
                : Uni.createFrom().item(Optional.empty());
    }
}
