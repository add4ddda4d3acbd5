package io.gatehouse.social.reputation;

import static io.gatehouse.social.callers.Capability.REPUTATION_WRITE;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.OwnProfiles.Own;
import io.gatehouse.social.profiles.Profiles;
import io.gatehouse.social.store.Transaction;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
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
    private final OwnProfiles ownProfiles;
    private final Ledger ledger;
    private final Badges badges;

    public record BadgeRequest(
            @Schema(description = "The badge's name, in one line of at most 64 characters.") @NotNull
            String badge) {}

    public record Reputation(
            @Schema(description = "The user's karma after the change. Absent if they hide it from the app.") @Nullable
            Long karma,

            @Schema(description = "All the badges that they hold. Absent if they hide their karma from the app.")
            @Nullable
            List<String> badges) {}

    ReputationResource(Callers callers, Profiles profiles, OwnProfiles ownProfiles, Ledger ledger, Badges badges) {
        this.callers = callers;
        this.profiles = profiles;
        this.ownProfiles = ownProfiles;
        this.ledger = ledger;
        this.badges = badges;
    }

    @POST
    @Path("profiles/{user}/karma")
    @Operation(
            operationId = "changeKarma",
            summary = "For apps: raise or lower the karma of the user they act for",
            description = "Reaching a threshold also awards a badge."
                    + " Apps need `reputation.write`, which only an operator gives.")
    public Uni<Reputation> karma(
            @RestPath @Parameter(description = OWN_USER_DESCRIPTION) String user, @NotNull @Valid KarmaChange request) {
        return appActingFor(user)
                .chain(actor -> change(
                        actor,
                        (transaction, own) -> ledger.apply(transaction, own, actor.app(), request.checked())
                                .chain(karma -> badges.awardEarned(transaction, own, actor.app(), karma))));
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
        return appActingFor(user)
                .chain(actor -> change(
                        actor,
                        (transaction, own) ->
                                badges.award(transaction, own, actor.app(), Text.line("badge", request.badge(), 64))));
    }

    /** An operator's session has every capability, and still is no app. */
    private Uni<Actor> appActingFor(String name) {
        return callers.with(REPUTATION_WRITE)
                .call(actor -> profiles.resolve(name, actor).invoke(user -> {
                    if (actor.app() == null || !user.equals(actor.id())) {
                        throw ApiException.forbidden(
                                "forbidden",
                                "Only an app can change a reputation, and only that of the user in X-Acting-User.");
                    }
                }));
    }

    private Uni<Reputation> change(Actor actor, BiFunction<Transaction, Own, Uni<Void>> change) {
        return ownProfiles
                .changing(actor, change)
                .chain(() -> profiles.get(actor.id(), actor))
                .map(profile -> new Reputation(profile.karma(), profile.badges()));
    }
}
