package io.gatehouse.gateway.account.users;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.identity.DidDocument;
import io.gatehouse.gateway.account.identity.Identities;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import io.gatehouse.gateway.account.identity.RemoteServers;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;

/** Keeps each user's handle and profile in step with the network: at sign-in, and when they are read after an hour. */
@Singleton
public class Users {
    private static final Duration CHECK_AFTER = Duration.ofHours(1);
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private final UserRecords records;
    private final Identities identities;
    private final RemoteServers servers;
    private final Clock clock;

    Users(UserRecords records, Identities identities, RemoteServers servers, Clock clock) {
        this.records = records;
        this.identities = identities;
        this.servers = servers;
        this.clock = clock;
    }

    /** Creates or updates the user. */
    public Uni<UserView> record(DidDocument account) {
        return Uni.combine()
                .all()
                .unis(ifAnswered(identities.confirmedHandle(account)), ifAnswered(profileOf(account)))
                .with((handle, profile) -> new AccountSnapshot(account, handle, profile))
                .chain(records::save);
    }

    /** As last seen, with no call to the network. */
    public Uni<Optional<UserView>> stored(UserId id) {
        return records.read(id).map(found -> found.map(User::view));
    }

    public Uni<UserView> current(Did did) {
        return records.read(did.userId())
                .chain(found -> found.map(user -> checkedIfDue(user, did)).orElseGet(() -> lookUp(did)));
    }

    private Uni<UserView> checkedIfDue(User user, Did did) {
        Uni<UserView> asStored = Uni.createFrom().item(user.view());
        if (clock.instant().isBefore(user.checkedAt.plus(CHECK_AFTER))) {
            return asStored;
        }
        Uni<UserView> checked = records.claimCheck(user).chain(ours -> ours ? lookUp(did) : asStored);
        return Detached.await(checked, PATIENCE).onFailure().recoverWithUni(asStored);
    }

    private Uni<UserView> lookUp(Did did) {
        return identities
                .findAfresh(did)
                .onFailure()
                .transform(RemoteServers::asOutage)
                .chain(this::record);
    }

    private Uni<BlueskyProfile> profileOf(DidDocument account) {
        return servers.get(BlueskyProfile.urlOf(account))
                .map(RemoteResponse::requireAvailable)
                .map(reply -> reply.status() == 200
                        ? BlueskyProfile.read(reply.json().path("value"), account)
                        : BlueskyProfile.NONE);
    }

    private static <T> Uni<Optional<T>> ifAnswered(Uni<T> question) {
        return question.map(Optional::of).onFailure(ApiException.class).recoverWithItem(Optional.empty());
    }
}
