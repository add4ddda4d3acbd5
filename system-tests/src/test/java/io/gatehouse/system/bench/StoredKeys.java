package io.gatehouse.system.bench;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.restassured.path.json.JsonPath;
import java.util.List;
import java.util.stream.IntStream;

/** Apps and their keys, written straight into token-service's tables: registering 100,000 would take too long. */
final class StoredKeys {
    private static final String STORE = """
            WITH fresh AS (SELECT 'bench-' || n AS app_id, 'osc_' || lpad(to_hex(n), 64, '0') AS key FROM generate_series(1, ?) n),
            apps AS (
                INSERT INTO token.apps (app_id, version, name, domain, status, scopes, capabilities, max_requests, window_ms)
                SELECT app_id, 1, app_id, app_id || '.example.com', 'ACTIVE', string_to_array(?, ','), string_to_array(?, ','), 1000000, 60000
                FROM fresh ON CONFLICT DO NOTHING)
            INSERT INTO token.api_keys (key_id, app_id, sha256, hint, name, is_primary, created_at)
            SELECT gen_random_uuid(), app_id, encode(sha256(key::bytea), 'hex'), '', 'primary', true, now()
            FROM fresh ON CONFLICT DO NOTHING""";

    private StoredKeys() {}

    /** Brings the apps up or down to this number, each with the default rights. Gives their keys. */
    static List<HttpLoad.Call> store(int apps) {
        JsonPath catalog = Api.anonymous().get("/api/v1/catalog").jsonPath();
        Database.sql(STORE, apps, selfService(catalog, "scopes"), selfService(catalog, "capabilities"));
        for (String table : List.of("api_keys", "apps")) {
            Database.sql(
                    "DELETE FROM token." + table + " WHERE substring(app_id FROM '^bench-(\\d+)$')::integer > ?", apps);
        }
        Database.sql("VACUUM ANALYZE token.apps, token.api_keys");
        Database.sql("CHECKPOINT");
        return IntStream.rangeClosed(1, apps)
                .mapToObj(n -> HttpLoad.Call.with("X-Api-Key", "osc_%064x".formatted(n)))
                .toList();
    }

    private static String selfService(JsonPath catalog, String kind) {
        return String.join(",", catalog.getList(kind + ".findAll { it.selfService }.name", String.class));
    }
}
