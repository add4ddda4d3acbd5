package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Hook.Cleanup.class)
class SubjectsTest {
    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();

    @Test
    void onlyTheNamedSubjectsAndPrefixesArriveUntilTheListIsCleared() {
        Hook hook = Hook.of(app, receiver.url(), Map.of("subjects", List.of("users/1,2", "orders_%/*")));

        List.of("users/1,23", "users/1", "Users/1,2", "orders-x/7", "orders_%").forEach(this::publish);
        Events.publish(app.id(), Map.of("audience", app.audience()));
        List<String> wanted = List.of(publish("users/1,2"), publish("orders_%/"), publish("orders_%/7/lines"));

        hook.awaitDeliveries("delivered", 3);
        assertThat(hook.eventIds()).containsExactlyInAnyOrderElementsOf(wanted);
        assertThat(hook.update(Map.of("maxPerSecond", 100)).getList("webhook.subjects"))
                .containsExactly("users/1,2", "orders_%/*");

        hook.update(Collections.singletonMap("subjects", null));
        String other = publish("other");
        assertThat(Events.idsIn(receiver.await(4))).endsWith(other);
    }

    @Test
    void aListThatCouldNotMeanWhatItSaysIsRefused() {
        Hook hook = Hook.of(app, receiver);

        Map.of(
                        List.of(), "must hold 1 to 100",
                        List.of(" "), "printable",
                        List.of("a\nb"), "printable",
                        List.of("orders/*/lines"), "only at the end")
                .forEach((subjects, cause) -> assertThat(expect(
                                        400,
                                        Api.withKey(app.key())
                                                .body(Map.of("subjects", subjects))
                                                .put(hook.path()))
                                .getString("error"))
                        .startsWith("subjects")
                        .contains(cause));
    }

    private String publish(String subject) {
        return Events.publish(app.id(), Map.of("audience", app.audience(), "subject", subject));
    }
}
