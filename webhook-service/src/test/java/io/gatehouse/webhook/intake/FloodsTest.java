package io.gatehouse.webhook.intake;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.publishing.Addressees;
import io.gatehouse.common.publishing.Event;
import io.gatehouse.common.publishing.Publication;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FloodsTest {
    private final Floods floods = new Floods();

    @Test
    void anotherAppsEventPassesAFloodAndTheFloodsTailNeverDoes() {
        Publication other = event("member.joined", "app:other");

        assertThat(floods.othersIn(with(other, 300, each -> event("member.joined", "app:flooded"))))
                .contains(List.of(other));
        assertThat(floods.othersIn(with(other, 1, each -> event("member.joined", "app:flooded"))))
                .contains(List.of(other));
    }

    @Test
    void oneTypeOfEventAboutManyUsersIsAFlood() {
        Publication other = event("post.created", "user:" + UUID.randomUUID());

        assertThat(floods.othersIn(
                        with(other, 300, each -> event("notification.created", "user:" + UUID.randomUUID()))))
                .contains(List.of(other));
    }

    @Test
    void aBacklogOfManyAppsIsLeftAlone() {
        assertThat(floods.othersIn(with(
                        event("member.joined", "public"),
                        2_000,
                        each -> event("member.joined", "app:app" + each % 100))))
                .isEmpty();
    }

    @Test
    void noEventPassesOneOfItsOwnSubject() {
        Publication before = about("orders/1", "app:other");
        Publication unrelated = about("orders/2", "app:other");

        assertThat(floods.othersIn(with(unrelated, 300, each -> each == 0 ? before : about("orders/1", "app:flooded"))))
                .contains(List.of(before, unrelated));
        assertThat(floods.othersIn(List.of(about("orders/1", "app:other")))).contains(List.of());
    }

    private static Publication about(String subject, String audience) {
        var event = new Event(
                UUID.randomUUID().toString(), "/test", "member.joined", Instant.EPOCH, null, subject, null, "{}");
        return new Publication(event, Addressees.parse(audience, null, null));
    }

    private static List<Publication> with(Publication last, int count, IntFunction<Publication> before) {
        return Stream.concat(IntStream.range(0, count).mapToObj(before), Stream.of(last))
                .toList();
    }

    private static Publication event(String type, String audience) {
        return new Publication(Event.own(type, Instant.EPOCH, "{}"), Addressees.parse(audience, null, null));
    }
}
