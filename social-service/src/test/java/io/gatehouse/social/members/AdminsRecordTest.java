package io.gatehouse.social.members;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.social.roles.Role;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdminsRecordTest {
    private static final String ANNA = "did:web:anna.test";
    private static final String BEN = "did:web:ben.test";
    private static final String CLEO = "did:web:cleo.test";

    private final ObjectNode record = JsonNodeFactory.instance.objectNode().put("note", "Kept");

    @Test
    void anOwnerIsAddedFirstAndAllElseStays() {
        record.putArray("admins").add(BEN).addObject().put("did", CLEO).put("title", "Treasurer");

        AdminsRecord.edit(record, ANNA, List.of(holding(ANNA, Role.OWNER)));

        assertThat(AdminsRecord.didsIn(record)).contains(List.of(ANNA, BEN, CLEO));
        assertThat(record.at("/admins/2/title").asText()).isEqualTo("Treasurer");
        assertThat(record.path("note").asText()).isEqualTo("Kept");
    }

    @Test
    void oneChangeDoesNotBringBackSomeoneWhomAnotherClientRemoved() {
        record.putArray("admins").add(ANNA).add(BEN);

        AdminsRecord.edit(record, BEN, List.of(holding(ANNA, Role.OWNER), holding(CLEO, Role.ADMIN)));

        assertThat(AdminsRecord.didsIn(record)).contains(List.of(ANNA));
    }

    @Test
    void aRecordWithNoListSaysNothingAndGetsAllOfOurs() {
        assertThat(AdminsRecord.didsIn(record)).isEmpty();

        AdminsRecord.edit(record, BEN, List.of(holding(BEN, Role.ADMIN), holding(ANNA, Role.OWNER)));

        assertThat(AdminsRecord.didsIn(record)).contains(List.of(ANNA, BEN));
    }

    private static Membership holding(String did, Role role) {
        return Membership.waiting(did, "a.test", null, Instant.EPOCH).as(role, Instant.EPOCH);
    }
}
