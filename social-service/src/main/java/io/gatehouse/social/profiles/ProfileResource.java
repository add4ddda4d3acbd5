package io.gatehouse.social.profiles;

import static io.gatehouse.social.callers.Capability.PROFILE_READ;
import static io.gatehouse.social.callers.Capability.PROFILE_WRITE;

import io.gatehouse.common.api.Done;
import io.gatehouse.social.callers.Callers;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.PermitAll;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class ProfileResource {
    private final Callers callers;
    private final Profiles profiles;
    private final ProfileChanges changes;

    public record ProfileAnswer(
            @Schema(description = "The profile, as far as the caller may see it.")
            Profile profile) {}

    ProfileResource(Callers callers, Profiles profiles, ProfileChanges changes) {
        this.callers = callers;
        this.profiles = profiles;
        this.changes = changes;
    }

    @GET
    @Path("profiles/{user}")
    @PermitAll
    @Operation(
            operationId = "getProfile",
            summary = "Read a profile: me, a UUID, a DID or a handle",
            description = "One that its user hides gets 404, like one that does not exist. Apps need `profile.read`.")
    public Uni<ProfileAnswer> get(@RestPath @Parameter(description = Profiles.USER_DESCRIPTION) String user) {
        return callers.anyoneWith(PROFILE_READ)
                .chain(actor -> profiles.resolve(user, actor).chain(id -> profiles.get(id, actor)))
                .map(ProfileAnswer::new);
    }

    /** A path of its own takes every method from the template above. */
    @GET
    @Path("profiles/me")
    @PermitAll
    public Uni<ProfileAnswer> getOwn() {
        return get("me");
    }

    @PUT
    @Path("profiles/me")
    @Operation(
            operationId = "updateProfile",
            summary = "Change your profile",
            description = "Only the fields given change. Every app sees the same profile. Apps need `profile.write`.")
    public Uni<ProfileAnswer> update(@NotNull ProfileUpdate update) {
        return callers.with(PROFILE_WRITE)
                .call(actor -> changes.update(actor, update))
                .chain(actor -> profiles.get(actor.id(), actor))
                .map(ProfileAnswer::new);
    }

    @DELETE
    @Path("profiles/me")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "deleteProfile",
            summary = "Delete your profile, and all that goes with it",
            description =
                    "Posts, images, follows, karma, notifications and their events go too. Privacy switches, blocks,"
                            + " mutes and community memberships stay. It cannot be undone.")
    public Uni<Done> delete() {
        return callers.inOwnSession()
                .chain(changes::delete)
                .map(
                        gone -> Done.saying(
                                gone
                                        ? "Your profile and all its data are deleted."
                                        : "Your profile is deleted, and nobody else can see it. Its data is still being removed."));
    }
}
