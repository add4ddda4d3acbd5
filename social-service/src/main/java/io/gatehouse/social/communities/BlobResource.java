package io.gatehouse.social.communities;

import static io.gatehouse.social.callers.Capability.COMMUNITY_PARTICIPATE;
import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.repos.Blob;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.repos.DataModel;
import io.gatehouse.social.repos.RepoReader;
import io.gatehouse.social.roles.Permission;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.regex.Pattern;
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

/** Under a prefix of their own, because the gateway takes every other body of a community's for JSON. */
@Path("/api/v1/communities/blobs")
@Tag(name = "Communities")
@Authenticated
public class BlobResource {

    private static final String BYTES = "application/octet-stream";

    /** Any other type could run as a page or a script of this origin. */
    private static final Pattern HARMLESS =
            Pattern.compile("image/(png|jpeg|gif|webp|avif)|(audio|video)/(mp4|mpeg|ogg|webm)");

    private final CommunityAccess communityAccess;
    private final CommunityRepos repos;
    private final RepoReader reader;

    public record BlobAnswer(
            @Schema(description = "What a record or a profile must hold, unchanged, to refer to the file.")
            ObjectNode blob,

            @Schema(description = "Its path on this platform, which works once a record refers to it.")
            String url) {}

    BlobResource(CommunityAccess communityAccess, CommunityRepos repos, RepoReader reader) {
        this.communityAccess = communityAccess;
        this.repos = repos;
        this.reader = reader;
    }

    @POST
    @Path("{did}")
    @ResponseStatus(201)
    @RequestBody(content = @Content(mediaType = BYTES, schema = @Schema(type = SchemaType.STRING, format = "binary")))
    @APIResponse(responseCode = "201", description = "The blob, to put in a record")
    @Operation(
            operationId = "uploadCommunityBlob",
            summary = "Upload a file of up to 5 MiB to a community's repository",
            description = "Send its bytes as the body. The PDS keeps it only while a record refers to it."
                    + " It needs the permission `createPosts` or `manageRoles`. Apps need `community.participate`.")
    public Uni<BlobAnswer> upload(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            HttpServerRequest request,
            byte @Nullable [] content) {
        return communityAccess
                .to(did, COMMUNITY_PARTICIPATE)
                .invoke(BlobResource::requireMayUpload)
                .chain(() -> repos.upload(did, blobOf(request.getHeader("Content-Type"), content)))
                .map(blob -> new BlobAnswer(
                        blob, Communities.blobUrl(did, blob.at("/ref/$link").asText())));
    }

    @GET
    @Path("{did}/{cid}")
    @APIResponse(
            responseCode = "200",
            description = "The file",
            content = @Content(mediaType = BYTES, schema = @Schema(type = SchemaType.STRING, format = "binary")))
    @Operation(
            operationId = "getCommunityBlob",
            summary = "Read a file of a community's",
            description = "It is checked against its CID. Only common pictures, sound and video keep their media type."
                    + " Apps need `community.read`.")
    public Uni<Response> get(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestPath @Parameter(description = "The blob's CID, which a record has in `ref.$link`.") String cid) {
        return communityAccess
                .toProfile(did, COMMUNITY_READ)
                .invoke(access -> requireMayRead(access, Communities.blobUrl(did, cid)))
                .chain(() -> DataModel.isCid(cid)
                        ? reader.blob(did, cid)
                        : Uni.createFrom().item(Optional.<Blob>empty()))
                .map(found -> found.orElseThrow(() -> ApiException.notFound(
                        "blob_not_found",
                        "The community's PDS has no such blob. It serves one only while a record refers to it.")))
                .map(blob -> Response.ok(
                                blob.content().getBytes(),
                                HARMLESS.matcher(blob.mimeType()).matches() ? blob.mimeType() : BYTES)
                        .header("X-Content-Type-Options", "nosniff")
                        .header("Cache-Control", "private, max-age=3600")
                        .build());
    }

    /** Whoever is only invited to a private community sees its profile's pictures. */
    private static void requireMayRead(CommunityAccess.Access access, String url) {
        if (!url.equals(access.community().avatarUrl())
                && !url.equals(access.community().bannerUrl())) {
            CommunityAccess.requireInside(access);
        }
    }

    private static void requireMayUpload(CommunityAccess.Access access) {
        if (!access.permissions().allows(Permission.MANAGE_ROLES)) {
            access.permissions().require(Permission.CREATE_POSTS);
        }
    }

    private static Blob blobOf(@Nullable String contentType, byte @Nullable [] content) {
        if (content == null || content.length == 0) {
            throw ApiException.invalid("body", "must be the bytes of a file");
        }
        if (content.length > Blob.MAX_BYTES) {
            throw ApiException.tooLarge("The file", Blob.MAX_BYTES);
        }
        return Blob.of(contentType, Buffer.buffer(content));
    }
}
