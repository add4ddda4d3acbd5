package io.gatehouse.common.apps;

import io.gatehouse.common.ids.UserId;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who speaks for an app, by the two columns in which a service keeps its team. */
public final class TeamCopy {

    private TeamCopy() {}

    /** An app to which nobody was ever invited has only the first. */
    public static List<UserId> of(@Nullable UUID owner, UUID @Nullable [] members) {
        return Stream.concat(Stream.ofNullable(owner), members == null ? Stream.empty() : Stream.of(members))
                .map(UserId::new)
                .toList();
    }
}
