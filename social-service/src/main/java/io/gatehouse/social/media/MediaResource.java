package io.gatehouse.social.media;

import static io.gatehouse.social.callers.Capability.POST_READ;
import static io.gatehouse.social.callers.Capability.POST_WRITE;
import static java.util.Objects.requireNonNullElseGet;

import io.gatehouse.common.api.Done;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.fields.MediaUrls;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.Shown;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.PermitAll;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.EntityTag;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class MediaResource {
    private static final String ID_DESCRIPTION = "The upload's `id`: the SHA-256 of the image, in hex.";

    private static final String BYTES = "application/octet-stream";

    /** How long a cache may go on showing an image that was hidden or deleted. */
    private static final int FRESH_SECONDS = 60;

    private final Callers callers;
    private final OwnProfiles profiles;
    private final Images images;

    public record Upload(
            @Schema(description = "The SHA-256 of the image, in hex.")
            String id,

            @Schema(description = "Its path on this platform, to use as an avatar or in a post's media.")
            String url,

            @Schema(description = "Its media type, as its first bytes show, such as `image/png`.")
            String type,

            @Schema(description = "Its length in bytes.") int size) {}

    public record UploadAnswer(
            @Schema(description = "The image that was stored.")
            Upload media) {}

    MediaResource(Callers callers, OwnProfiles profiles, Images images) {
        this.callers = callers;
        this.profiles = profiles;
        this.images = images;
    }

    @POST
    @Path("media")
    @ResponseStatus(201)
    @RequestBody(content = @Content(mediaType = BYTES, schema = @Schema(type = SchemaType.STRING, format = "binary")))
    @APIResponse(responseCode = "201", description = "The image's id, which is its SHA-256, and its url")
    @Operation(
            operationId = "uploadMedia",
            summary = "Store a PNG, JPEG, GIF or WebP image of up to 1 MiB",
            description = "Send its bytes as the body. The same image is stored once,"
                    + " and a user who is out of space gets 409. Apps need `post.write`.")
    public Uni<UploadAnswer> upload(byte @Nullable [] content) {
        Uni<Actor> uploader = callers.with(POST_WRITE);
        Image image = Image.of(content == null ? new byte[0] : content);
        return uploader.chain(actor -> profiles.changing(
                        actor, Shown.KARMA, (transaction, own) -> images.add(transaction, own.id(), image)))
                .replaceWith(new UploadAnswer(new Upload(
                        image.id(),
                        MediaUrls.UPLOADS + image.id(),
                        image.type(),
                        image.content().length())));
    }

    @GET
    @Path("media/{mediaId}")
    @PermitAll
    @APIResponse(
            responseCode = "200",
            description = "The image",
            content = @Content(mediaType = "image/*", schema = @Schema(type = SchemaType.STRING, format = "binary")))
    @Operation(
            operationId = "getMedia",
            summary = "Read an image",
            description = "An avatar or a post's image needs no credential while its user shows it anywhere."
                    + " With a key, it is what that app is shown. Apps need `post.read`.")
    public Uni<Response> get(@RestPath @Parameter(description = ID_DESCRIPTION) String mediaId, Request request) {
        return callers.anyoneWith(POST_READ)
                .chain(actor -> images.get(mediaId, actor).map(image -> {
                    EntityTag tag = new EntityTag(image.id());
                    return requireNonNullElseGet(
                                    request.evaluatePreconditions(tag),
                                    () -> Response.ok(image.content().getBytes(), image.type()))
                            .tag(tag)
                            .header("X-Content-Type-Options", "nosniff")
                            .header(
                                    "Cache-Control",
                                    "%s, max-age=%d, must-revalidate"
                                            .formatted(actor.isGuest() ? "public" : "private", FRESH_SECONDS))
                            .build();
                }));
    }

    @DELETE
    @Path("media/{mediaId}")
    @Operation(
            operationId = "deleteMedia",
            summary = "Delete one of your images",
            description = "Posts and profiles that link to it keep their links. Apps need `post.write`.")
    public Uni<Done> delete(@RestPath @Parameter(description = ID_DESCRIPTION) String mediaId) {
        return callers.with(POST_WRITE)
                .chain(actor ->
                        profiles.changing(actor, (transaction, own) -> images.delete(transaction, own.id(), mediaId)))
                .replaceWith(Done.saying("Image deleted."));
    }
}
