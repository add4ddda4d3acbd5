package io.gatehouse.gateway.portal.page;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.SessionCookies;
import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.users.Users;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.function.Function;

/** Shows pages to those who have signed in. */
@Singleton
public class Pages {
    private final SessionCookies sessions;
    private final Users users;
    private final Menu menu;

    Pages(SessionCookies sessions, Users users, Menu menu) {
        this.sessions = sessions;
        this.users = users;
        this.menu = menu;
    }

    public Uni<Response> show(HttpServerRequest http, Function<Shell, Uni<TemplateInstance>> page) {
        return sessions.authenticate(http)
                .map(found -> found.orElseThrow(
                        () -> ApiException.unauthorized("not_signed_in", "Sign in to see this page.")))
                .chain(session -> users.current(new Did(session.did()))
                        .map(user -> new Shell(
                                user, session.operator(), menu.sections(session.operator()), SiteUrl.of(http))))
                .chain(page::apply)
                .map(Html::page);
    }
}
