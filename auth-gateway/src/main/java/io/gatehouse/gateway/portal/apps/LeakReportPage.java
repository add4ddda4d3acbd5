package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.leaks.LeakReports;
import io.gatehouse.gateway.portal.page.Html;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Where whoever finds a key reports it. They need no account. */
@Path("/portal/leaks")
@Cancellable(false)
public class LeakReportPage {
    private final LeakReports reports;

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance reportLeak();

        static native TemplateInstance leakReported();
    }

    LeakReportPage(LeakReports reports) {
        this.reports = reports;
    }

    @GET
    public Uni<Response> show() {
        return Uni.createFrom().item(Html.page(Templates.reportLeak()));
    }

    @POST
    public Uni<Response> report(@RestForm @Nullable String key, HttpServerRequest http) {
        return reports.report(http, key == null ? null : new Secret(key))
                .map(reported -> Html.once(Templates.leakReported()));
    }
}
