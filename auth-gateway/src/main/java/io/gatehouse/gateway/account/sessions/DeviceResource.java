package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.Unlimited;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/users/me/sessions")
@Cancellable(false)
@Tag(name = "Sign-in")
@SecurityRequirement(name = "session")
public class DeviceResource {
    private final BrowserSessions browser;
    private final Sessions sessions;

    public record Device(
            @Schema(description = "Names the session, to end it. It is not the cookie's value.") @NotNull
            UUID id,

            @Schema(description = "True for the session that made this request.")
            boolean current,

            @Schema(description = "The browser's `User-Agent` at sign-in, if it sent one.") @Nullable
            String userAgent,

            @Schema(description = "The IP address that signed in.") @NotNull
            String address,

            @Schema(description = "When the user signed in.") @NotNull
            Instant createdAt,

            @Schema(description = "When the session ends by itself. Use does not extend it.") @NotNull
            Instant expiresAt) {

        static Device of(Session session, Session caller) {
            return new Device(
                    session.id(),
                    session.id().equals(caller.id()),
                    session.userAgent(),
                    session.address(),
                    session.createdAt(),
                    session.expiresAt());
        }
    }

    public record DeviceList(
            @Schema(description = "The user's live sessions, newest first.") @NotNull
            List<Device> sessions,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    DeviceResource(BrowserSessions browser, Sessions sessions) {
        this.browser = browser;
        this.sessions = sessions;
    }

    @GET
    @Operation(
            operationId = "listSessions",
            summary = "List the devices on which the user is signed in",
            description = "Each sign-in is one session. A user has at most 100, and the oldest makes way.")
    public Uni<DeviceList> list(@BeanParam PageRequest request, HttpServerRequest http) {
        return browser.requireStored(http)
                .chain(caller -> sessions.of(caller.user())
                        .map(all -> request.of(olderThan(request.before(), all), Session::id))
                        .map(page -> new DeviceList(page.map(session -> Device.of(session, caller)), page.cursor())));
    }

    @DELETE
    @Unlimited
    @Operation(
            operationId = "endAllSessions",
            summary = "Sign out of every device, this one included",
            description = "It also clears this browser's cookies. The user's grants to apps stay.")
    public Uni<SignedOut> endAll(HttpServerRequest http) {
        return browser.requireStored(http)
                .chain(caller -> sessions.of(caller.user()))
                .chain(all -> sessions.end(all, EndReason.SIGNED_OUT))
                .invoke(() -> browser.clearCookies(http))
                .replaceWith(SignedOut.DONE);
    }

    @DELETE
    @Unlimited
    @Path("{id}")
    @Operation(
            operationId = "endSession",
            summary = "Sign out of one device",
            description = "If that is the caller's own session, its cookies are cleared too.")
    public Uni<SignedOut> end(
            @RestPath @Parameter(description = "The session's `id`, from the list of sessions.") String id,
            HttpServerRequest http) {
        return browser.requireStored(http)
                .chain(caller -> isNamed(caller, id)
                        ? browser.signOut(http)
                        : sessions.of(caller.user()).chain(all -> sessions.end(named(id, all), EndReason.SIGNED_OUT)))
                .replaceWith(SignedOut.DONE);
    }

    private static Session named(String id, List<Session> all) {
        return all.stream()
                .filter(session -> isNamed(session, id))
                .findFirst()
                .orElseThrow(() -> ApiException.notFound("session_not_found", "There is no such session."));
    }

    private static boolean isNamed(Session session, String id) {
        return session.id().toString().equalsIgnoreCase(id);
    }

    /** Compared as text, because {@link UUID#compareTo} is signed and a cursor is not. */
    private static List<Session> olderThan(UUID cursor, List<Session> all) {
        return all.stream()
                .filter(session -> session.id().toString().compareTo(cursor.toString()) < 0)
                .toList();
    }
}
