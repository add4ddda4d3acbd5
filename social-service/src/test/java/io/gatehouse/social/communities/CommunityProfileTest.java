package io.gatehouse.social.communities;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class CommunityProfileTest {
    private static final CommunityProfile HELD =
            CommunityProfile.checked("Gardeners", null, CommunityType.PRIVATE, Instant.EPOCH);

    private final ObjectNode record = JsonNodeFactory.instance.objectNode();

    @Test
    void aRecordWithNothingUsableLeavesAPrivateCommunityPrivate() {
        record.put("displayName", 7)
                .put("type", "secret")
                .put("createdAt", "yesterday")
                .put("avatar", "x");

        assertThat(HELD.overlaidWith(record)).isEqualTo(HELD);
    }

    @Test
    void anotherClientsNameIsMadeOneLineThatFits() {
        record.put("displayName", "Two\nlines\0" + "x".repeat(100));

        assertThat(HELD.overlaidWith(record).displayName())
                .startsWith("Two linesx")
                .hasSize(64);
    }

    @Test
    void onlyAnEmptyRecordIsFilled() {
        HELD.fill(record.put("guidelines", "Be kind"));

        assertThat(record.fieldNames()).toIterable().containsExactly("guidelines");
    }
}
