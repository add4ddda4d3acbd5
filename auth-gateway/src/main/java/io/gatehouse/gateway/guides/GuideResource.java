package io.gatehouse.gateway.guides;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.Unlimited;
import io.gatehouse.gateway.portal.page.Html;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path(Guide.PATH)
@Cancellable(false)
@NonBlocking
@Unlimited
public class GuideResource {
    private final Guides guides;

    @CheckedTemplate(basePath = "docs")
    static class Templates {
        static native TemplateInstance guide(Guide guide);
    }

    GuideResource(Guides guides) {
        this.guides = guides;
    }

    @GET
    public Response first() {
        return Html.seeOther(guides.all().get(0).path());
    }

    @GET
    @Path("{name}")
    public Response show(@RestPath String name) {
        Guide guide = guides.named(name)
                .orElseThrow(() -> ApiException.notFound("not_found", "There is no such guide. /docs lists them."));
        return Html.page(Templates.guide(guide));
    }
}
