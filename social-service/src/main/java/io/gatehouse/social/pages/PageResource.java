package io.gatehouse.social.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.quarkus.security.Authenticated;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.resteasy.reactive.RestPath;

/** The service's pages. They are plain files that call the API from the browser, and link the portal's style sheet. */
@Path("/social")
@Authenticated
public class PageResource {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    private final Map<String, File> files;

    private record File(String text, String type) {
        static File read(String name, String type) {
            try (InputStream content = PageResource.class.getResourceAsStream("/pages/" + name)) {
                return new File(
                        new String(requireNonNull(content, name).readAllBytes(), UTF_8), type + "; charset=utf-8");
            } catch (IOException unreadable) {
                throw new UncheckedIOException(unreadable);
            }
        }

        File naming(String platform) {
            return new File(
                    text.replace("{platform}", platform.replace("&", "&amp;").replace("<", "&lt;")), type);
        }
    }

    PageResource(@ConfigProperty(name = "gatehouse.portal.name", defaultValue = "Gatehouse") String platform) {
        this.files = Map.of(
                "communities", File.read("communities.html", "text/html").naming(platform),
                "communities.js", File.read("communities.js", "text/javascript"),
                "hub", File.read("hub.html", "text/html").naming(platform),
                "hub.js", File.read("hub.js", "text/javascript"),
                "hub-privacy.js", File.read("hub-privacy.js", "text/javascript"),
                "hub-reputation.js", File.read("hub-reputation.js", "text/javascript"),
                "hub-shared.js", File.read("hub-shared.js", "text/javascript"),
                "page.js", File.read("page.js", "text/javascript"),
                "social.css", File.read("social.css", "text/css"));
    }

    @GET
    @Path("{name}")
    public Response get(@RestPath String name) {
        File file = files.get(name);
        if (file == null) {
            throw new NotFoundException();
        }
        return Response.ok(file.text(), file.type())
                .header("Content-Security-Policy", POLICY)
                .build();
    }
}
