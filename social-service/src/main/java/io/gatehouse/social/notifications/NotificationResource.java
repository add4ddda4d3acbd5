package io.gatehouse.social.notifications;

import static io.gatehouse.social.callers.Capability.NOTIFICATION_READ;
import static io.gatehouse.social.callers.Capability.NOTIFICATION_WRITE;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.social.callers.Callers;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class NotificationResource {
    private final Callers callers;
    private final Notifications notifications;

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

    NotificationResource(Callers callers, Notifications notifications) {
        this.callers = callers;
        this.notifications = notifications;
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
                .chain(actor -> notifications.acknowledge(actor.id(), request.ids()))
                .replaceWith(Done.saying("Marked as read."));
    }
}
