package io.gatehouse.social.notifications;

import static io.gatehouse.social.callers.Capability.NOTIFICATION_READ;
import static io.gatehouse.social.callers.Capability.NOTIFICATION_WRITE;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.Shown;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class NotificationResource {
    private final Callers callers;
    private final OwnProfiles profiles;
    private final Notifications notifications;
    private final AppNotifications fromApps;
    private final Mutes mutes;

    public record NotificationList(
            @Schema(description = "The user's notifications, newest first.")
            List<Notification> notifications,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record NotificationAck(
            @Schema(description = "The notifications to mark. Left out, all are marked; an empty list marks none.")
            @Nullable
            @Size(max = 100)
            List<UUID> ids) {}

    public record NewNotification(
            @Schema(description = "What to tell the user, in one line of at most 200 characters.") @NotNull
            String text) {}

    public record MuteList(
            @Schema(description = "The apps that the user has muted, at most 200.")
            List<Mutes.Mute> mutes) {}

    NotificationResource(
            Callers callers,
            OwnProfiles profiles,
            Notifications notifications,
            AppNotifications fromApps,
            Mutes mutes) {
        this.callers = callers;
        this.profiles = profiles;
        this.notifications = notifications;
        this.fromApps = fromApps;
        this.mutes = mutes;
    }

    @GET
    @Path("notifications")
    @Operation(
            operationId = "getNotifications",
            summary = "List your notifications from all apps, newest first",
            description = "Read and unread ones are both listed. Apps need `notification.read`.")
    public Uni<NotificationList> list(@BeanParam PageRequest page) {
        return callers.with(NOTIFICATION_READ)
                .chain(actor -> notifications.list(actor, page))
                .map(found -> new NotificationList(found.items(), found.cursor()));
    }

    @POST
    @Path("notifications/ack")
    @Operation(
            operationId = "acknowledgeNotifications",
            summary = "Mark notifications as read; with no ids, all",
            description = "They are then read in every app. An id that is not one of yours changes nothing."
                    + " Apps need `notification.write`.")
    public Uni<Done> acknowledge(@NotNull @Valid NotificationAck request) {
        return callers.with(NOTIFICATION_WRITE)
                .call(actor -> profiles.requireShown(actor, Shown.PROFILE))
                .chain(actor -> notifications.acknowledge(actor, request.ids()))
                .replaceWith(Done.saying("Marked as read."));
    }

    @POST
    @Path("notifications")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "It was sent")
    @Operation(
            operationId = "sendNotification",
            summary = "For apps: notify the user they act for",
            description = "Past the daily limit it gets 429, and from an app that the user has muted, 403."
                    + " Apps need `notification.write`.")
    public Uni<Done> send(@NotNull NewNotification request) {
        return callers.with(NOTIFICATION_WRITE)
                .chain(actor -> fromApps.send(actor, Text.line("text", request.text(), 200)))
                .replaceWith(Done.saying("Sent."));
    }

    @GET
    @Path("mutes")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "getMutes",
            summary = "List the apps that you have muted",
            description = "They outlive your profile.")
    public Uni<MuteList> mutes() {
        return callers.inOwnSession().chain(actor -> mutes.of(actor.id())).map(MuteList::new);
    }

    @PUT
    @Path("mutes/{appId}")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "muteApp",
            summary = "Refuse an app's own notifications",
            description = "Follows, replies and the like that happen in it still notify you. It is safe to repeat.")
    public Uni<Done> mute(@RestPath AppId appId) {
        return callers.inOwnSession()
                .chain(actor -> profiles.changing(actor, (transaction, own) -> mutes.add(transaction, own.id(), appId)))
                .replaceWith(Done.saying("Muted."));
    }

    @DELETE
    @Path("mutes/{appId}")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "unmuteApp",
            summary = "Take an app's own notifications again",
            description = "It succeeds even if the app was not muted.")
    public Uni<Done> unmute(@RestPath AppId appId) {
        return callers.inOwnSession()
                .chain(actor -> mutes.remove(actor.id(), appId))
                .replaceWith(Done.saying("Not muted."));
    }
}
