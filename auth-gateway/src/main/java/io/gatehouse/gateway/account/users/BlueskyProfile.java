package io.gatehouse.gateway.account.users;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.identity.DidDocument;
import java.net.URLEncoder;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What an account says of itself in its {@code app.bsky.actor.profile} record. */
record BlueskyProfile(
        @Nullable String displayName, @Nullable String avatar) {
    static final BlueskyProfile NONE = new BlueskyProfile(null, null);
    private static final int MAX_NAME = 640;

    static String urlOf(DidDocument account) {
        return "%s/xrpc/com.atproto.repo.getRecord?repo=%s&collection=app.bsky.actor.profile&rkey=self"
                .formatted(account.pds(), encoded(account.did()));
    }

    static BlueskyProfile read(JsonNode record, DidDocument account) {
        String name = requireNonNullElse(record.path("displayName").textValue(), "")
                .codePoints()
                .filter(point -> !Character.isISOControl(point) && Character.getType(point) != Character.SURROGATE)
                .limit(MAX_NAME)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        String blob = record.path("avatar").path("ref").path("$link").asText();
        String avatar =
                "%s/xrpc/com.atproto.sync.getBlob?did=%s&cid=%s".formatted(account.pds(), encoded(account.did()), blob);
        return new BlueskyProfile(
                name.isBlank() ? null : name.strip(), blob.matches("[a-z0-9]{8,128}") ? avatar : null);
    }

    private static String encoded(Did did) {
        return URLEncoder.encode(did.value(), UTF_8);
    }
}
