package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Pages;
import io.gatehouse.gateway.portal.page.Shell;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.function.BiFunction;

/** Shows a page about one app, to someone whom the API lets read it. */
@Singleton
public class AppPages {
    private final Pages pages;
    private final Api api;

    AppPages(Pages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    public Uni<Response> show(
            HttpServerRequest http, AppId appId, BiFunction<Shell, AppModel, Uni<TemplateInstance>> page) {
        return pages.show(
                http,
                shell -> api.get(http, AppModel.api(appId), AppModel.One.class)
                        .chain(found -> page.apply(shell, found.app())));
    }
}
