package io.gatehouse.gateway.portal.account;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.SessionCookies;
import io.gatehouse.gateway.portal.page.Html;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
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
        static native TemplateInstance signIn(String returnTo, boolean denied);
    }

    SignInPage(SessionCookies sessions) {
        this.sessions = sessions;
    }

    @GET
    public Uni<Response> show(
            @RestQuery @Nullable String returnTo, @RestQuery @Nullable String error, HttpServerRequest http) {
        return sessions.authenticate(http)
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 401)
                .recoverWithItem(Optional.empty())
                .map(session -> session.isPresent()
                        ? Response.status(Response.Status.SEE_OTHER)
                                .header("Location", "/portal/apps")
                                .build()
                        : Html.page(
                                Templates.signIn(requireNonNullElse(returnTo, "/"), "access_denied".equals(error))));
    }
}
