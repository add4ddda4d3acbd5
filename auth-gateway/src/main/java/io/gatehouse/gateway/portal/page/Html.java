package io.gatehouse.gateway.portal.page;

import io.quarkus.qute.TemplateInstance;
import io.vertx.core.json.JsonObject;
import jakarta.ws.rs.core.Response;

/** Pages, and the answers that htmx acts on. */
public final class Html {
    static final String TYPE = "text/html; charset=utf-8";
    static final String POLICY_HEADER = "Content-Security-Policy";
    static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    private Html() {}

    public static Response page(TemplateInstance page) {
        return html(page).build();
    }

    /** Takes the place of the page's content, and has no URL: a secret is never fetched a second time. */
    public static Response once(TemplateInstance content) {
        return html(content)
                .header("HX-Retarget", "#main")
                .header("HX-Reswap", "innerHTML show:window:top")
                .build();
    }

    /** Loads the same page again, and tells the visitor what was done. */
    public static Response refresh(String notice) {
        return saying(notice).header("HX-Refresh", "true").build();
    }

    public static Response goTo(SiteUrl page, String notice) {
        return saying(notice).header("HX-Redirect", page).build();
    }

    /** For an address that an app has registered. */
    public static Response leaveFor(String url) {
        return Response.noContent().header("HX-Redirect", url).build();
    }

    public static Response seeOther(String url) {
        return Response.status(Response.Status.SEE_OTHER)
                .header("Location", url)
                .build();
    }

    private static Response.ResponseBuilder html(TemplateInstance template) {
        return Response.ok(template.render(), TYPE).header(POLICY_HEADER, POLICY);
    }

    /** A notice travels in a header, so it is in our own words, and ASCII. */
    private static Response.ResponseBuilder saying(String notice) {
        return Response.noContent()
                .header("HX-Trigger", JsonObject.of("notice", notice).encode());
    }
}
