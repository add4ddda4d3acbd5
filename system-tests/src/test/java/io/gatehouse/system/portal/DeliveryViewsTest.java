package io.gatehouse.system.portal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.restassured.specification.RequestSpecification;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The routes behind the chart, the payload and the operators' list of backlogs. */
class DeliveryViewsTest {
    private final Api.App app = Api.registerApp();

    @Test
    void statsCountEachDeliveryOnceByItsState() {
        try (Receiver receiver = new Receiver().replying(Reply.status(200), Reply.status(200), Reply.status(500))) {
            String webhook = "/api/v1/webhooks/"
                    + Api.subscribe(app, receiver, "member.joined").id();
            for (int test = 0; test < 3; test++) {
                asApp().post(webhook + "/test").then().statusCode(200);
            }
            asApp().body(Map.of("active", false)).put(webhook).then().statusCode(200);
            int waiting = Partner.outgrowABacklog(app);

            Map.of("hour", 30, "day", 24, "week", 28, "month", 30)
                    .forEach((period, buckets) -> await().untilAsserted(
                                    () -> asApp().get(webhook + "/stats?period=" + period)
                                            .then()
                                            .body("buckets.size()", equalTo(buckets))
                                            .body("buckets.delivered.sum()", equalTo(2))
                                            .body("buckets.deadLettered.sum()", equalTo(1))
                                            .body("buckets.pending.sum()", equalTo(waiting))
                                            .body(
                                                    "buckets.dropRight(2).every { it.delivered + it.deadLettered + it.pending == 0 }",
                                                    equalTo(true))
                                            .body("truncated", equalTo(false))));
            asApp().get(webhook + "/stats?period=year")
                    .then()
                    .statusCode(400)
                    .body("details[0].field", equalTo("period"));
            Api.withKey(Api.registerApp().key()).get(webhook + "/stats").then().statusCode(404);

            Api.asOperator()
                    .get("/api/v1/admin/backlogs")
                    .then()
                    .body("backlogs.find { it.appId == '%s' }.pending".formatted(app.id()), equalTo(waiting));
            asApp().get("/api/v1/admin/backlogs").then().statusCode(403);
        }
    }

    @Test
    void aDeliverysEventIsReadAsItWasSentAndOnlyWhileTheAppMaySeeIt() {
        try (Receiver receiver = new Receiver()) {
            String webhook = "/api/v1/webhooks/"
                    + Api.subscribe(app, receiver, "member.joined").id();
            Partner.publish(app, "{\"b\": 1.10, \"a\": \"\\u00e9\"}");
            Receiver.Request sent = receiver.awaitFirst();
            String event = webhook + "/deliveries/" + sent.header("webhook-id") + "/event";

            assertThat(asApp().get(event).asString()).isEqualTo(sent.text());
            Api.withKey(Api.registerApp().key()).get(event).then().statusCode(404);

            Api.asOperator().delete("/api/v1/apps/" + app.id()).then().statusCode(200);
            Api.asOperator().get(event).then().statusCode(404).body("code", equalTo("event_not_available"));
        }
    }

    private RequestSpecification asApp() {
        return Api.withKey(app.key());
    }
}
