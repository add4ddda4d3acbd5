package io.gatehouse.social.bootstrap;

import static io.gatehouse.social.callers.Capability.COMMUNITY_WRITE;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityProfile;
import io.gatehouse.social.store.Database;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/communities")
@Tag(name = "Communities")
@Authenticated
public class BootstrapResource {
    private final Callers callers;
    private final AccountCheck accounts;
    private final OwnerStep owners;
    private final Bootstrap bootstrap;
    private final Database database;
    private final Clock clock;

    public record Bootstrapped(
            @Schema(description = "The community as it now stands.")
            Community community,

            @Schema(description = "Each step of the set-up, in order, and whether it had anything to do.")
            List<BootstrapStep> steps) {}

    public record CommunityPreflight(
            @Schema(description = "The DID or handle of the account to check.") @NotBlank
            String did,

            @Schema(description = "An app password of that account. This call does not store it.") @NotNull
            Secret appPassword,

            @Schema(description = "Where to sign in, in place of the PDS that the DID document names.") @Nullable
            String pdsUrl) {}

    public record CommunityAccount(
            @Schema(description = "The DID of the account that the password opened.")
            String did,

            @Schema(description = "That account's handle.") String handle,

            @Schema(description = "The PDS at which it signed in.")
            String pdsUrl) {}

    BootstrapResource(
            Callers callers,
            AccountCheck accounts,
            OwnerStep owners,
            Bootstrap bootstrap,
            Database database,
            Clock clock) {
        this.callers = callers;
        this.accounts = accounts;
        this.owners = owners;
        this.bootstrap = bootstrap;
        this.database = database;
        this.clock = clock;
    }

    @POST
    @APIResponse(
            responseCode = "201",
            description = "The new community, and the steps",
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(implementation = Bootstrapped.class)))
    @APIResponse(
            responseCode = "200",
            description = "The account was a community already",
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(implementation = Bootstrapped.class)))
    @Operation(
            operationId = "createCommunity",
            summary = "Make an AT Protocol account a community",
            description = "The caller becomes its Owner, unless an operator names another."
                    + " Each step does only what is missing, so it is safe to repeat."
                    + " Apps need `community.write`.")
    public Uni<RestResponse<Bootstrapped>> create(@NotNull @Valid NewCommunity request) {
        return callers.with(COMMUNITY_WRITE)
                .invoke(actor -> requireOperator(actor, request.needsOperator(), "give owner, lexicon or pdsUrl"))
                .chain(actor -> plan(request, actor).chain(plan -> bootstrap.run(plan, actor)))
                .map(outcome -> RestResponse.status(
                        outcome.isNew() ? RestResponse.Status.CREATED : RestResponse.Status.OK,
                        new Bootstrapped(outcome.community(), outcome.steps())));
    }

    @POST
    @Path("preflight")
    @SecurityRequirement(name = "operatorKey")
    @Operation(
            operationId = "checkCommunityAccount",
            summary = "For operators: check the database and an account's password, and change nothing",
            description =
                    "`gatehouse init` calls it first," + " so that a wrong password shows before anything is written.")
    public Uni<CommunityAccount> preflight(@NotNull @Valid CommunityPreflight request) {
        return callers.with(COMMUNITY_WRITE)
                .invoke(actor -> requireOperator(actor, true, "use this route"))
                .call(() -> database.sql().change("SELECT 1 FROM communities LIMIT 1"))
                .chain(() -> accounts.signIn(request.did(), request.appPassword(), request.pdsUrl()))
                .map(account -> new CommunityAccount(
                        account.login().did(), account.handle(), account.login().pds()));
    }

    /** Whatever is wrong with the request shows before anything is written. */
    private Uni<Bootstrap.Plan> plan(NewCommunity request, Actor actor) {
        CommunityProfile profile =
                CommunityProfile.checked(request.displayName(), request.description(), request.type(), clock.instant());
        return owners.resolve(request.owner(), actor)
                .chain(owner -> accounts.signIn(request.did(), request.appPassword(), request.pdsUrl())
                        .map(account -> new Bootstrap.Plan(account, profile, owner, request.lexicon() != null)));
    }

    private static void requireOperator(Actor actor, boolean needed, String what) {
        if (needed && !actor.operator()) {
            throw ApiException.forbidden("forbidden", "Only an operator can " + what + ".");
        }
    }
}
