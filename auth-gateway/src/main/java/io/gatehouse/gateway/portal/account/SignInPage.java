package io.gatehouse.gateway.portal.account;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.gateway.access.SessionCookies;
import io.gatehouse.gateway.authorize.Step;
import io.gatehouse.gateway.portal.page.Html;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** The front page. Its form goes to {@code POST /login}, as any other client's would. */
@Path("/")
@Cancellable(false)
public class SignInPage {
    private final SessionCookies sessions;

    @CheckedTemplate(basePath = "portal/account")
    static class Templates {
        /** The last is there when an app has sent the user. */
        static native TemplateInstance signIn(String returnTo, boolean denied, Step.@Nullable SignIn asked);
    }

    SignInPage(SessionCookies sessions) {
        this.sessions = sessions;
    }

    @GET
    public Uni<Response> show(
            @RestQuery @Nullable String returnTo, @RestQuery @Nullable String error, HttpServerRequest http) {
        return sessions.find(http)
                .map(session -> session.isPresent()
                        ? Html.seeOther("/portal/apps")
                        : Html.page(Templates.signIn(
                                requireNonNullElse(returnTo, "/"), "access_denied".equals(error), null)));
    }
}
