package io.gatehouse.social.members;

import io.gatehouse.social.repos.RecordRef;
import io.gatehouse.social.roles.Role;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the two repositories say of one person and one community, and what follows from it.
 *
 * @param listed whether the admins record names them; absent if it holds no list
 */
record Standing(
        @Nullable RecordRef claim, boolean proven, @Nullable Boolean listed) {

    sealed interface Outcome {
        record Stays(Membership membership) implements Outcome {}

        record Left() implements Outcome {}

        record Removed() implements Outcome {}
    }

    /** A proof alone makes nobody a member, since a community could write one for anyone. */
    boolean admits() {
        return (proven && claim != null) || Boolean.TRUE.equals(listed);
    }

    /** The last Owner keeps their role whatever the records say, and a join writes those again. */
    Outcome appliedTo(Membership held, boolean lastOwner, Instant now) {
        Membership onRecord = held.provenBy(proven ? claim : null);
        if (lastOwner) {
            return new Outcome.Stays(onRecord);
        }
        if (held.record() != null && claim == null) {
            return new Outcome.Left();
        }
        if (held.role() == null && !admits()) {
            return new Outcome.Stays(held.provenBy(claim));
        }
        if (held.isOnRecord() && !proven) {
            return new Outcome.Removed();
        }
        if (Boolean.TRUE.equals(listed) && !held.administers()) {
            return new Outcome.Stays(onRecord.as(Role.ADMIN, now));
        }
        if (held.role() == null || (Boolean.FALSE.equals(listed) && held.administers())) {
            return admits() ? new Outcome.Stays(onRecord.as(Role.MEMBER, now)) : new Outcome.Removed();
        }
        return new Outcome.Stays(onRecord);
    }
}
