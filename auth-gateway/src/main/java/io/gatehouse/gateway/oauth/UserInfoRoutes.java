package io.gatehouse.gateway.oauth;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.oauth.OAuthScope;
import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.access.Access.Term;
import io.gatehouse.gateway.access.Access.Who;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.users.UserView;
import io.gatehouse.gateway.account.users.Users;
import io.gatehouse.gateway.routing.Route;
import io.gatehouse.gateway.routing.Routes;
import io.smallrye.mutiny.Uni;
import io.vertx.core.json.JsonObject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.jwt.JsonWebToken;

/** Says whom an access token acts for (OpenID Connect Core, section 5.3). */
@Singleton
class UserInfoRoutes implements Routes {
    private static final Access ACCESS = Access.of(Who.APP)
            .needing(new Rights(List.of(OAuthScope.OPENID), List.of()))
            .on(Term.ACTIVE_APP, Term.USER_TOKENS);

    private final Users users;

    UserInfoRoutes(Users users) {

        this.users = users;
    }

    @Override
    public List<Route> listed() {
        return List.of(
                Route.of("GET /oauth/userinfo", ACCESS, this::serve),
                Route.of("POST /oauth/userinfo", ACCESS, this::serve));
    }

    private Uni<Void> serve(Route.Call call) {
        Visitor.App app = (Visitor.App) call.visitor();
        JsonWebToken token = app.userToken()
                .orElseThrow(() -> ApiException.unauthorized(
                        "user_token_required", "This route needs an access token from the authorization code flow."));
        Uni<Optional<String>> shown = app.rights().hasCapability(OAuthScope.IDENTITY)
                ? users.current(new Did(token.getClaim("did"))).map(UserView::confirmedHandle)
                : Uni.createFrom().item(Optional.empty());
        return shown.chain(handle -> call.answer(claims(token, handle).toBuffer()));
    }

    private static JsonObject claims(JsonWebToken token, Optional<String> handle) {
        JsonObject claims = JsonObject.of("sub", token.getSubject(), "did", token.getClaim("did"));
        handle.ifPresent(name -> claims.put("preferred_username", name).put("handle", name));
        return claims;
    }
}
