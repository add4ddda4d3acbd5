package io.gatehouse.social.bootstrap;

import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.communities.Communities;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityProfile;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.repos.Logins;
import io.gatehouse.social.repos.PasswordSignIn;
import io.gatehouse.social.roles.Roles;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Sets a community up. Each step does only what is missing, so it can be run again after a failure, or for nothing. */
@Singleton
class Bootstrap {
    private final Logins logins;
    private final ProfileStep profile;
    private final Communities communities;
    private final Roles roles;
    private final OwnerStep owner;
    private final AtbbForum atbb;
    private final Adoption adoption;
    private final Database database;

    /** What is known once the password and the owner have been checked. */
    record Plan(PasswordSignIn.SignedIn account, CommunityProfile profile, Identity owner, boolean forAtbb) {
        String did() {
            return account.login().did();
        }
    }

    record Outcome(Community community, boolean isNew, List<BootstrapStep> steps) {}

    Bootstrap(
            Logins logins,
            ProfileStep profile,
            Communities communities,
            Roles roles,
            OwnerStep owner,
            AtbbForum atbb,
            Adoption adoption,
            Database database) {
        this.logins = logins;
        this.profile = profile;
        this.communities = communities;
        this.roles = roles;
        this.owner = owner;
        this.atbb = atbb;
        this.adoption = adoption;
        this.database = database;
    }

    Uni<Outcome> run(Plan plan, Actor actor) {
        List<BootstrapStep> steps = new ArrayList<>();
        return adoption.prepare(plan.did())
                .chain(() -> logins.keep(plan.account().login()))
                .chain(() -> profile.ensure(plan.did(), plan.profile(), steps::add))
                .chain(inForce -> index(plan, inForce, steps::add))
                .call(() -> communities
                        .get(plan.did(), actor)
                        .call(community ->
                                owner.ensure(community, plan.owner(), actor).invoke(steps::add))
                        .call(community ->
                                Steps.when(plan.forAtbb(), () -> atbb.ensure(community, plan.owner(), steps::add))))
                .call(() -> adoption.takeIn(plan.did(), plan.owner().did()))
                .chain(isNew ->
                        communities.get(plan.did(), actor).map(community -> new Outcome(community, isNew, steps)));
    }

    /** In one transaction, so that nobody can find a community that has no roles yet. */
    private Uni<Boolean> index(Plan plan, CommunityProfile inForce, Consumer<BootstrapStep> report) {
        return database.inTransaction(transaction -> communities
                .add(transaction, plan.did(), plan.account().handle(), inForce)
                .call(() -> roles.seed(transaction, plan.did())
                        .invoke(made -> report.accept(BootstrapStep.ofRoles("roles", made)))));
    }
}
