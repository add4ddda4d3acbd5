package io.gatehouse.system.usage;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.asOperator;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api.App;
import io.restassured.path.json.JsonPath;

/** Requests by outcome. They are read as an operator, so that looking adds none. */
public record Counts(int succeeded, int denied, int rateLimited, int invalid, int failed) {

    public static Counts succeeded(int requests) {
        return new Counts(requests, 0, 0, 0, 0);
    }

    public static JsonPath awaitTotal(App app, Counts total) {
        await().untilAsserted(() -> assertThat(at("total", statsOf(app))).isEqualTo(total));
        return statsOf(app);
    }

    static Counts at(String path, JsonPath stats) {
        return stats.getObject(path, Counts.class);
    }

    static JsonPath statsOf(App app) {
        return expect(200, asOperator().get("/api/v1/apps/{id}/requests", app.id()));
    }

    public static JsonPath statsOf(App app, String query) {
        return expect(200, asOperator().get("/api/v1/apps/" + app.id() + "/requests?" + query));
    }
}
