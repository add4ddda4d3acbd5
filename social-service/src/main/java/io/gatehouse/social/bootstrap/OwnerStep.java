package io.gatehouse.social.bootstrap;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.gateway.GatewayClient;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.members.Appointments;
import io.gatehouse.social.members.Joining;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Finds the owner and gives them their role. */
@Singleton
class OwnerStep {
    private final GatewayClient gateway;
    private final Appointments appointments;
    private final Joining joining;

    OwnerStep(GatewayClient gateway, Appointments appointments, Joining joining) {
        this.gateway = gateway;
        this.appointments = appointments;
        this.joining = joining;
    }

    Uni<Identity> resolve(@Nullable String named, Actor actor) {
        if (named == null && actor.person() != null) {
            return Uni.createFrom().item(actor.user());
        }
        return gateway.identify(
                Text.line("owner", named, 512),
                why -> ApiException.badRequest("owner_not_found", "The owner was not found. " + why));
    }

    /** Only an owner who is the caller can be given their membership record now. Any other gets it when they join. */
    Uni<BootstrapStep> ensure(Community community, Identity owner, Actor actor) {
        return appointments
                .makeOwner(community, owner)
                .call(() -> Steps.when(owner.id().equals(actor.idIfAny()), () -> joining.join(community, actor)))
                .map(changed -> BootstrapStep.of("owner", changed, owner.handle() + " (" + owner.did() + ")"));
    }
}
