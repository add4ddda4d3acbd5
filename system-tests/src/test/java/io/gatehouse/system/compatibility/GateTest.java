package io.gatehouse.system.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** That the gate can fail: each case changes one of today's contract files, or a line of source. */
@Tag("unit")
class GateTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '\'', textBlock = """
            CORE_API    | /paths                                              | /api/v1/catalog |                     | is gone: GET /api/v1/catalog
            CORE_API    | /components/schemas/Webhook/properties              | maxPerSecond    |                     | 200.webhook.maxPerSecond
            CORE_API    | /components/schemas/RetryPolicyInput/properties     | backoffMs       |                     | request.retryPolicy.backoffMs
            CORE_API    | /components/schemas/Webhook/properties/url          | type            | "integer"           | url may be of type string
            CORE_API    | /components/schemas/SecretRotation                  | required        | ["graceSeconds"]    | incompatibly: POST /api/v1/webhooks/{id}/rotate-secret
            CORE_API    | /components/schemas/ProtocolRun/properties          | extra           | {"type": "string"}  | newly requires knowing POST /protocol/
            CORE_API    | /paths/~1api~1v1~1catalog/get                       | security        | [{"session": []}]   | catalog is open to anyone
            CORE_API    | /components/schemas/KeyRequest/properties/name      | minLength       | 20                  | newly requires minLength
            SOCIAL_API  | /components/schemas/Post/properties                 | replyTo         |                     | post.replyTo
            TOPICS      | /channels/auth/messages                             | failure         |                     | may be "auth.failed"
            TOPICS      | /channels/events/messages/structured/payload        | required        | ["time"]            | newly requires {prefix}.events.v1 structured payload.time
            CATALOG     | /eventTypes/0                                       | name            | "renamed"           | is gone: eventTypes
            HELM_VALUES | /properties/kafka/properties                        | saslMechanism   |                     | is gone: values.kafka.saslMechanism
            """)
    void aBreakIsNamed(ContractFile file, String object, String member, String value, String named) throws IOException {
        assertThat(breaksAfter(file, object, member, value)).anyMatch(line -> line.contains(named));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '\'', textBlock = """
            CORE_API    | /components/schemas/WebhookFields/properties | extra | {"type": "object", "required": ["inner"], "properties": {"inner": {}}}
            CORE_API    | /components/schemas/DeadReason               | enum  | ["attempts_exhausted", "gone", "access_withdrawn", "expired", "new"]
            HELM_VALUES | /properties                                  | extra | {"type": "string"}
            """)
    void anAdditionPasses(ContractFile file, String object, String member, String value) throws IOException {
        assertThat(breaksAfter(file, object, member, value)).isEmpty();
    }

    @Test
    void aSettingMayNeitherGoNorLoseItsDefault(@TempDir Path checkout) throws IOException {
        Path source =
                Files.createDirectories(checkout.resolve("common/src/main")).resolve("Limits.java");
        Files.writeString(source, """
                @ConfigMapping(prefix = "gatehouse.limits")
                interface Limits {
                    @WithDefault("1M")
                    MemorySize body();
                    Optional<Integer> depth();
                }""");
        Contract released = Surface.SETTINGS.read(checkout);
        Files.writeString(
                source,
                Files.readString(source).replace("@WithDefault(\"1M\")", "").replace("depth", "jsonDepth"));

        assertThat(released.breaksIn(Surface.SETTINGS.read(checkout)))
                .containsExactly("is gone: GATEHOUSE_LIMITS_DEPTH", "newly requires GATEHOUSE_LIMITS_BODY");
    }

    /** No value removes the member. */
    private static List<String> breaksAfter(ContractFile file, String object, String member, String value)
            throws IOException {
        JsonNode before = file.read(LocalStack.checkout());
        JsonNode after = before.deepCopy();
        var changed = (ObjectNode) after.requiredAt(object);
        if (value == null) {
            changed.remove(member);
        } else {
            changed.set(member, new ObjectMapper().readTree(value));
        }
        return file.breaks(before, after);
    }
}
