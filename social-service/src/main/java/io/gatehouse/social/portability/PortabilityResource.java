package io.gatehouse.social.portability;

import static io.gatehouse.social.portability.Export.await;
import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.input.FieldNames;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.callers.Callers;
import io.quarkus.security.Authenticated;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.IOException;
import java.io.InputStream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Neither method returns a {@code Uni}, so both run on worker threads, where they may block on their streams. */
@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class PortabilityResource {
    private final Callers callers;
    private final Export exports;
    private final Import imports;

    public record ImportAnswer(
            @Schema(description = "What the import added, in counts.")
            Imported imported) {}

    PortabilityResource(Callers callers, Export exports, Import imports) {
        this.callers = callers;
        this.exports = exports;
        this.imports = imports;
    }

    @GET
    @Path("export")
    @APIResponse(
            responseCode = "200",
            description = "The export",
            content = @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(type = SchemaType.OBJECT)))
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "exportData",
            summary = "Download all of your data",
            description = "One JSON file with your profile, privacy, follows, blocks, mutes, posts, images, activities,"
                    + " upvotes, karma and notifications. It is not a snapshot of one moment.")
    public Response export() {
        Actor actor = await(callers.inOwnSession());
        return Response.ok((StreamingOutput) out -> exports.write(actor, out), MediaType.APPLICATION_JSON)
                .header(
                        "Content-Disposition",
                        "attachment; filename=\"" + actor.user().handle() + ".json\"")
                .build();
    }

    @POST
    @Path("import")
    @RequestBody(content = @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(type = SchemaType.OBJECT)))
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "importData",
            summary = "Restore your profile, follows, blocks, mutes, posts, images and privacy from an export",
            description = "It replaces the profile and privacy, and adds what is missing of the rest."
                    + " The file may have 64 MiB. A broken one changes nothing.")
    public ImportAnswer restore(@Nullable InputStream upload, HttpServerRequest http) throws IOException {
        return new ImportAnswer(imports.run(
                await(callers.inOwnSession()),
                requireNonNullElse(upload, InputStream.nullInputStream()),
                FieldNames.of(http)));
    }
}
