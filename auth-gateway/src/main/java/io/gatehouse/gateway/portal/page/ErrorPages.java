package io.gatehouse.gateway.portal.page;

import io.gatehouse.common.errors.ErrorBody;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/** Shows a refusal as a page to someone who came by a link. Scripts, htmx included, keep the API's JSON. */
public class ErrorPages {
    @CheckedTemplate(basePath = "portal")
    static class Templates {
        static native TemplateInstance error(String title, int status, ErrorBody error);
    }

    /** Runs before {@link OwnHeaders}. */
    @ServerResponseFilter(priority = Priorities.USER + 1)
    public void showAsPage(ContainerResponseContext response, HttpServerRequest http) {
        if (!(response.getEntity() instanceof ErrorBody error) || !wantsPage(http, response.getStatus())) {
            return;
        }
        int status = response.getStatus();
        if (status == 401) {
            response.setStatus(Response.Status.SEE_OTHER.getStatusCode());
            response.getHeaders().clear();
            response.getHeaders()
                    .putSingle(
                            HttpHeaders.LOCATION,
                            SiteUrl.of("/").with("returnTo", SiteUrl.of(http)).toString());
            response.setEntity(null);
        } else {
            response.getHeaders().putSingle(HttpHeaders.CONTENT_TYPE, Html.TYPE);
            response.getHeaders().putSingle(Html.POLICY_HEADER, Html.POLICY);
            response.setEntity(Templates.error(titleOf(status), status, error).render());
        }
    }

    private static boolean wantsPage(HttpServerRequest http, int status) {
        if (http.path().equals("/oauth/authorize")) {
            return true;
        }
        if (!List.of(HttpMethod.GET, HttpMethod.HEAD).contains(http.method())
                || http.headers().contains("HX-Request")) {
            return false;
        }
        String path = http.path();
        boolean ours = path.equals("/") || path.startsWith("/portal/") || path.startsWith("/consent/");
        boolean strayed = status == 404 || (path.equals("/oauth/callback") && status != 401);
        return ours || (strayed && "document".equals(http.getHeader("Sec-Fetch-Dest")));
    }

    private static String titleOf(int status) {
        return switch (status) {
            case 403 -> "You do not have access to this";
            case 404 -> "We could not find that";
            case 429 -> "Too many tries";
            case 503 -> "Not available right now";
            default -> status < 500 ? "That did not work" : "Something went wrong";
        };
    }
}
