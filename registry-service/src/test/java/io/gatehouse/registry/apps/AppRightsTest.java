package io.gatehouse.registry.apps;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.apps.Rights;
import java.util.List;
import org.junit.jupiter.api.Test;

class AppRightsTest {

    private static final Rights SELF_SERVICE = capabilities("post.read", "post.write", "chat.read");
    private static final Rights KNOWN = SELF_SERVICE.and(capabilities("reputation.write"));

    private final AppRights writer = AppRights.issued(capabilities("post.write"));

    @Test
    void anOwnerGetsWhatIsSelfServiceAndRequestsTheRest() {
        AppRights rights = wanting(writer, "chat.read", "reputation.write");

        assertThat(rights.held()).isEqualTo(capabilities("chat.read"));
        assertThat(rights.requested()).isEqualTo(capabilities("reputation.write"));
        assertThat(rights.withheld()).isEqualTo(Rights.NONE);
        assertThat(wanting(rights, "post.write").held()).isEqualTo(capabilities("post.write"));
        assertThat(wanting(rights, "chat.read").requested()).isEqualTo(Rights.NONE);
    }

    @Test
    void whatAnOperatorTookComesBackNeitherByItselfNorInsideAnotherRight() {
        AppRights noWrites = writer.setByOperator(Rights.NONE, KNOWN);
        AppRights noReads = AppRights.issued(capabilities("post.read")).setByOperator(Rights.NONE, KNOWN);

        for (AppRights taken : List.of(noWrites, noReads, wanting(noWrites), wanting(noReads, "chat.read"))) {
            assertThat(wanting(taken, "post.read", "post.write").held()).isEqualTo(Rights.NONE);
        }
    }

    @Test
    void askingForAWriteBackKeepsTheReadThatWasLeft() {
        AppRights reader = writer.setByOperator(capabilities("post.read"), KNOWN);

        assertThat(wanting(reader, "post.write").held()).isEqualTo(capabilities("post.read"));
        assertThat(wanting(wanting(reader), "post.read").held()).isEqualTo(capabilities("post.read"));
    }

    @Test
    void whatAnOperatorGivesBackIsSelfServiceAgain() {
        AppRights restored = wanting(writer.setByOperator(Rights.NONE, KNOWN), "post.write")
                .setByOperator(capabilities("post.write"), KNOWN);

        assertThat(restored.requested()).isEqualTo(Rights.NONE);
        assertThat(wanting(wanting(restored), "post.write").held()).isEqualTo(capabilities("post.write"));
    }

    @Test
    void anOperatorsGiftIsKeptButNotRegained() {
        AppRights gifted = writer.setByOperator(capabilities("reputation.write"), KNOWN);

        assertThat(wanting(gifted, "reputation.write", "chat.read").held())
                .isEqualTo(capabilities("reputation.write", "chat.read"));
        assertThat(wanting(wanting(gifted), "reputation.write").held()).isEqualTo(Rights.NONE);
    }

    @Test
    void aListThatIsLeftOutKeepsItsRightsAndItsRequest() {
        AppRights asking = wanting(writer, "post.write", "reputation.write");

        assertThat(asking.wantedByOwner(List.of(), null, SELF_SERVICE)).isEqualTo(asking);
    }

    private static AppRights wanting(AppRights rights, String... names) {
        return rights.wantedByOwner(null, List.of(names), SELF_SERVICE);
    }

    private static Rights capabilities(String... names) {
        return new Rights(List.of(), List.of(names));
    }
}
