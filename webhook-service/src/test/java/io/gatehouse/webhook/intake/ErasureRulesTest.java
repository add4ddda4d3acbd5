package io.gatehouse.webhook.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Erasure;
import io.gatehouse.common.publishing.Envelope;
import io.gatehouse.common.publishing.JsonMembers;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErasureRulesTest {
    private static final Instant SENT_AT = Instant.parse("2030-01-31T12:00:00Z");
    private static final String BY_KEY = "{\"key\":\"k\"}";

    private final JsonMembers json = new JsonMembers(3);

    @Test
    void aRequestIsForItsOwnSourceAndItsRecordsTimeUnlessItSaysOtherwise() {
        assertThat(request(Map.of(), BY_KEY))
                .isEqualTo(new ErasureRequest(Erasure.ofKey("k").from("/forum"), SENT_AT));
        assertThat(request(
                        Map.of("time", "2030-01-31T11:00:00Z"),
                        "{\"subject\":\"s\",\"containing\":\"c\",\"source\":\"/wiki\"}"))
                .isEqualTo(new ErasureRequest(
                        Erasure.ofSubject("s").containing("c").from("/wiki"), SENT_AT.minusSeconds(3_600)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                          | key or else subject is required
            {"key":"k","subject":"s"}   | key or else subject is required
            {"key":"a,b"}               | key must be 1 to 200
            {"key":7}                   | key must be text
            {"subject":" "}             | subject must be 1 to 2048
            {"key":"k","containing":""} | containing must be 1 to 2048
            {"key":"k","source":"\\n"}  | source must be 1 to 2048
            {"key":"k","contains":"c"}  | data may hold only
            null                        | The data must be a JSON object
            """)
    void dataThatIsUnclearIsRefused(String data, String reason) {
        assertRefused(() -> request(Map.of(), data), reason);
    }

    @ParameterizedTest
    @CsvSource({
        "type, member.joined, type must be erasure.requested",
        "source, '', source is required",
        "time, 2030-01-31T12:01:01Z, time must not be in the future"
    })
    void soIsAnAttributeThatCannotBeRight(String name, String value, String reason) {
        assertRefused(() -> request(Map.of(name, value), BY_KEY), reason);
    }

    private ErasureRequest request(Map<String, String> changes, String data) {
        Map<String, String> attributes = new HashMap<>(Map.of("id", "1", "source", "/forum", "type", Erasure.TYPE));
        attributes.putAll(changes);
        return ErasureRequest.of(Envelope.of(attributes, data), SENT_AT, json);
    }

    private static void assertRefused(ThrowingCallable reading, String reason) {
        assertThatThrownBy(reading)
                .isInstanceOfSatisfying(
                        ApiException.class,
                        refusal -> assertThat(refusal.sentence()).startsWith(reason));
    }
}
