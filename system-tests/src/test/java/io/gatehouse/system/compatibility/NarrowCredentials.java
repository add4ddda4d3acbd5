package io.gatehouse.system.compatibility;

import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Stack;

/** Keys and a grant that the first release let do more than their rights say, as it would have stored them. */
final class NarrowCredentials {
    static final String READING_KEY = "osc_" + "a".repeat(64);
    static final String POLLING_KEY = "osc_" + "b".repeat(64);

    /** It replaced the polling key, which is still in its grace. */
    static final String NEXT_POLLING_KEY = "osc_" + "c".repeat(64);

    static final String APP_WITH_READING_GRANT = "app that the user hides from";

    private static final String ADD_KEY = """
            INSERT INTO token.api_keys (key_id, app_id, sha256, hint, name, is_primary, scopes, capabilities, created_at)
            VALUES (gen_random_uuid(), ?, encode(sha256(?::text::bytea), 'hex'), '', ?, false, ARRAY[?], ARRAY[?], now())
            RETURNING key_id""";

    private NarrowCredentials() {}

    static void addTo(Stack stack, Stored stored) {
        String app = stored.get("app");
        addKey(stack, app, READING_KEY, "reading", "resources.read", "post.write");
        Object replaced = addKey(stack, app, POLLING_KEY, "polling", "events.subscribe", "event.read");
        Object successor = addKey(stack, app, NEXT_POLLING_KEY, "polling", "events.subscribe", "event.read");
        Database.sql(
                stack,
                "UPDATE token.api_keys SET replaced_at = now(), expires_at = now() + interval '1 day' WHERE key_id = ?",
                replaced);
        Database.sql(
                stack,
                "INSERT INTO token.audit_log (app_id, id, at, actor, action, details) VALUES (?, gen_random_uuid(), now(), 'operator', 'token.rotated', ?)",
                app,
                "{\"keyId\":\"%s\",\"successorKeyId\":\"%s\"}".formatted(replaced, successor));
        Database.sql(
                stack,
                "UPDATE token.grants SET scope = 'resources.read' WHERE app_id = ?",
                stored.get(APP_WITH_READING_GRANT));
    }

    private static Object addKey(Stack stack, String app, String key, String name, String scope, String capability) {
        return Database.sql(stack, ADD_KEY, app, key, name, scope, capability)
                .get(0)
                .get("key_id");
    }
}
