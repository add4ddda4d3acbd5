package io.gatehouse.system.access;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Receiver;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PausedAppTest {
    @AutoClose
    private final Receiver receiver = new Receiver();

    private final SignedInUser owner = SignedInUser.newcomer();

    @Test
    void itsOwnerSeesWhatWaitsButNotItsDataUntilItIsResumed() {
        Target target = new Target(owner, owner.did(), receiver).paused();
        String event = target.fill("/api/v1/webhooks/{id}/deliveries/{deliveryId}/event");

        assertThat(expect(200, owner.request().get(target.fill("/api/v1/webhooks/{id}/deliveries")))
                        .getString("deliveries[0].status"))
                .isEqualTo("queued");
        refused(404, "event_not_available", owner.request().get(event));
        assertThat(owner.request()
                        .get(target.fill("/api/v1/apps/{appId}/usage"))
                        .asString())
                .contains(Target.USER_DATA)
                .doesNotContain(Target.LATER_USER_DATA);
        assertThat(owner.request().get(target.fill("/consent/{requestId}")).asString())
                .contains("This app is paused.");
        expect(200, asOperator().get(event));

        expect(200, owner.request().post(target.fill("/api/v1/apps/{appId}/revoke")));
        expect(200, owner.request().post(target.fill("/api/v1/apps/{appId}/reactivate")));
        refused(404, "event_not_available", owner.request().get(event));

        expect(200, asOperator().body(Map.of("status", "active")).patch(target.fill("/api/v1/admin/apps/{appId}")));
        assertThat(owner.request().get(event).asString()).contains(Target.LATER_USER_DATA);
    }
}
