package io.gatehouse.social.reputation;

import static io.gatehouse.social.callers.Capability.PROFILE_READ;
import static io.gatehouse.social.callers.Capability.REPUTATION_WRITE;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.profiles.Profiles;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.PermitAll;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class ReputationResource {
    private static final String OWN_USER_DESCRIPTION =
            "The user whom the app acts for: `me`, or their UUID, DID or handle.";

    private final Callers callers;
    private final Profiles profiles;
    private final Reputations reputations;
    private final Awards awards;
    private final Ledger ledger;

    public record BadgeRequest(
            @Schema(description = "The badge's name, in one line of at most 64 characters.") @NotNull
            String badge) {}

    public record Reputation(
            @Schema(description = "The user's karma after the change. Absent if they hide it from the app.") @Nullable
            Long karma,

            @Schema(description = "All the badges that they hold. Absent if they hide their karma from the app.")
            @Nullable
            List<String> badges) {}

    public record ReputationAnswer(
            @Schema(description = "The reputation, as far as the caller may see it.")
            UserReputation reputation) {}

    public record KarmaHistory(
            @Schema(description = "Each change of the user's karma, newest first.")
            List<KarmaLine> history,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    ReputationResource(Callers callers, Profiles profiles, Reputations reputations, Awards awards, Ledger ledger) {
        this.callers = callers;
        this.profiles = profiles;
        this.reputations = reputations;
        this.awards = awards;
        this.ledger = ledger;
    }

    @GET
    @PermitAll
    @Path("profiles/{user}/reputation")
    @Operation(
            operationId = "getReputation",
            summary = "Read a user's karma, badges, trust score and expertise",
            description = "It follows `showKarma` and `showExpertise`, even where the profile is hidden."
                    + " Apps need `profile.read`.")
    public Uni<ReputationAnswer> get(@RestPath @Parameter(description = Profiles.USER_DESCRIPTION) String user) {
        return callers.anyoneWith(PROFILE_READ)
                .chain(actor -> profiles.resolve(user, actor).chain(id -> reputations.get(id, actor)))
                .map(ReputationAnswer::new);
    }

    @GET
    @PermitAll
    @Path("profiles/{user}/karma")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "getKarmaHistory",
            summary = "List the changes of your karma, newest first",
            description = "Each names its app and its reason. Only the user, signed in, can read them.")
    public Uni<KarmaHistory> history(
            @RestPath @Parameter(description = "`me`, or your own UUID, DID or handle.") String user,
            @BeanParam PageRequest page) {
        return callers.anyoneWith(PROFILE_READ)
                .invoke(Actor::requireSession)
                .chain(actor -> profiles.resolve(user, actor).invoke(id -> {
                    if (!id.equals(actor.id())) {
                        throw ApiException.notFound(
                                "history_not_found", "Users see the history of their own karma alone.");
                    }
                }))
                .chain(id -> ledger.of(id, page))
                .map(found -> new KarmaHistory(found.items(), found.cursor()));
    }

    @POST
    @Path("profiles/{user}/karma")
    @Operation(
            operationId = "changeKarma",
            summary = "For apps: raise or lower the karma of the user they act for",
            description =
                    "Reaching a threshold also awards a badge. Apps need `reputation.write`,"
                            + " and to add to the karma of another user, `reputation.credit` too. Only an operator gives those.")
    public Uni<Reputation> karma(
            @RestPath @Parameter(description = Profiles.USER_DESCRIPTION) String user,
            @NotNull @Valid KarmaChange request) {
        return award(actor -> awards.karma(actor, user, request));
    }

    @POST
    @Path("profiles/{user}/badges")
    @Operation(
            operationId = "awardBadge",
            summary = "For apps: award a badge to the user they act for",
            description = "A badge is given once and kept, and a user can hold 100."
                    + " Apps need `reputation.write`, which only an operator gives.")
    public Uni<Reputation> badge(
            @RestPath @Parameter(description = OWN_USER_DESCRIPTION) String user, @NotNull BadgeRequest request) {
        return award(actor -> awards.badge(actor, user, request.badge()));
    }

    private Uni<Reputation> award(Function<Actor, Uni<UserId>> change) {
        return callers.with(REPUTATION_WRITE)
                .chain(actor -> change.apply(actor).chain(user -> reputations.karmaAndBadges(user, actor)));
    }
}
