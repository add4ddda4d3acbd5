package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.audit.AuditEntry;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.account.users.UserView;
import io.gatehouse.gateway.account.users.Users;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Shell;
import io.gatehouse.gateway.portal.page.SiteUrl;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/portal/apps/{appId}/audit")
@Cancellable(false)
public class AuditPage {
    private final AppPages pages;
    private final Api api;
    private final Users users;

    record Log(List<AuditEntry> entries, @Nullable String cursor) {
        List<AuditLine> readBy(UserId reader, Map<UserId, String> handles) {
            return entries.stream()
                    .map(entry -> AuditLine.of(entry, reader, handles))
                    .toList();
        }
    }

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance audit(Shell shell, AppModel app, List<AuditLine> lines, @Nullable String cursor);
    }

    AuditPage(AppPages pages, Api api, Users users) {
        this.users = users;
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> show(@RestPath AppId appId, @RestQuery @Nullable String cursor, HttpServerRequest http) {
        SiteUrl audit = AppModel.api(appId).slash("audit").with("cursor", cursor);
        return pages.show(
                http,
                appId,
                (shell, app) -> api.get(http, audit, Log.class)
                        .chain(log -> handlesIn(log)
                                .map(handles -> Templates.audit(
                                        shell, app, log.readBy(shell.user().id(), handles), log.cursor()))));
    }

    private Uni<Map<UserId, String>> handlesIn(Log log) {
        return Multi.createFrom()
                .iterable(log.entries().stream()
                        .flatMap(AuditLine::usersIn)
                        .distinct()
                        .toList())
                .onItem()
                .transformToUniAndConcatenate(users::stored)
                .filter(Optional::isPresent)
                .map(Optional::orElseThrow)
                .collect()
                .asMap(UserView::id, UserView::handle);
    }
}
