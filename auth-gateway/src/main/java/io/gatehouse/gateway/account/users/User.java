package io.gatehouse.gateway.account.users;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.identity.Handle;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "users")
class User {
    @Id
    UUID id;

    String did;
    String handle;

    @Nullable
    String displayName;

    @Nullable
    String avatar;

    /** Rises with each change that an event tells of. */
    long version;

    Instant createdAt;
    Instant checkedAt;

    User() {}

    User(Did did, Instant now) {
        this.id = did.userId().value();
        this.did = did.value();
        this.handle = Handle.INVALID.value();
        this.createdAt = now;
        this.checkedAt = now;
    }

    /** Whether anything that others can see has changed. */
    boolean update(AccountSnapshot seen, Instant now) {
        UserView before = view();
        handle = seen.handleAfter(new Handle(handle)).value();
        seen.profile().ifPresent(profile -> {
            displayName = profile.displayName();
            avatar = profile.avatar();
        });
        checkedAt = now;
        return !view().equals(before);
    }

    UserView view() {
        return new UserView(new UserId(id), did, handle, displayName, avatar);
    }
}
