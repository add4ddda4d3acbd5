package io.gatehouse.common.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the events of the apps topic that carry an app or a grant. */
public final class SnapshotEvents {
    private SnapshotEvents() {}

    /** Empty for an event of another type. Throws if the data is not what the type promises, and so never will be. */
    public static <T> Optional<T> read(
            @Nullable String type,
            Supplier<String> data,
            Codec codec,
            Function<AppSnapshot, T> onApp,
            Function<GrantSnapshot, T> onGrant) {
        return switch (requireNonNullElse(type, "")) {
            case "app.registered", "app.updated" ->
                Optional.of(onApp.apply(whole(codec.read(data.get(), AppSnapshot.class))));
            case "grant.created", "grant.revoked" ->
                Optional.of(onGrant.apply(whole(codec.read(data.get(), GrantSnapshot.class))));
            default -> Optional.empty();
        };
    }

    private static AppSnapshot whole(AppSnapshot app) {
        requirePresent(app.appId(), app.name(), app.status(), app.scopes(), app.capabilities(), app.createdAt());
        requirePresent(app.rights().scopes().toArray());
        requirePresent(app.rights().capabilities().toArray());
        if (app.members() != null) {
            app.members().forEach(member -> requirePresent(member.userId(), member.role()));
        }
        return app;
    }

    private static GrantSnapshot whole(GrantSnapshot grant) {
        requirePresent(
                grant.grantId(),
                grant.appId(),
                grant.subjectType(),
                grant.subjectId(),
                grant.scope(),
                grant.capabilities());
        requirePresent(grant.capabilities().toArray());
        if (grant.subjectType() == SubjectType.USER
                && UserId.parse(grant.subjectId()).isEmpty()) {
            throw ApiException.invalid("subjectId", "must be a UUID");
        }
        return grant;
    }

    private static void requirePresent(@Nullable Object... fields) {
        if (Arrays.asList(fields).contains(null)) {
            throw ApiException.invalid("data", "lacks a field that this type of event must have");
        }
    }
}
