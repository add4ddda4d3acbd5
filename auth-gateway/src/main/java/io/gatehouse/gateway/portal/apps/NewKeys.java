package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.portal.page.Html;
import io.gatehouse.gateway.portal.page.SiteUrl;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Shows a key, this once, with a call to try it. */
@Singleton
class NewKeys {
    private final String publicUrl;

    record Issued(Secret apiKey) {}

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance newKey(String title, Secret key, String publicUrl, SiteUrl next);
    }

    NewKeys(@ConfigProperty(name = "gatehouse.public-url") String publicUrl) {
        this.publicUrl = publicUrl;
    }

    Response show(String title, Secret key, SiteUrl next) {
        return Html.once(Templates.newKey(title, key, publicUrl, next));
    }
}
