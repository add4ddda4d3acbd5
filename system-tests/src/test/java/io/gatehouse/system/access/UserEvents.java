package io.gatehouse.system.access;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.withKey;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Topics;
import java.util.List;
import java.util.UUID;

/** A user who can give an app grants, and the events about them. */
record UserEvents(App app, String user) {

    static UserEvents of(App app) {
        return new UserEvents(app, UUID.randomUUID().toString());
    }

    String grant(String... capabilities) {
        return Consents.grantUnder("events.subscribe", app, user, capabilities);
    }

    /** Gives its id once the app's log has it. */
    String publish(String type) {
        String id = Topics.publishEvent(type, "user:" + user, "{}");
        await(type).until(() -> seenBy(app.key()).contains(id));
        return id;
    }

    static List<String> seenBy(String key) {
        return expect(200, withKey(key).get("/api/v1/events?limit=100"))
                .getList("events.findAll { it.source == '/system-tests' }.id");
    }
}
