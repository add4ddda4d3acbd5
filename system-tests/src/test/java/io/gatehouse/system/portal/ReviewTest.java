package io.gatehouse.system.portal;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.signin.OperatorSession;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.restassured.response.Response;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ReviewTest {
    private static final SignedInUser OWNER = SignedInUser.newcomer();

    private final String name = "Mail room " + UUID.randomUUID();

    @Test
    void aReviewVouchesOnlyForTheVersionThatTheOperatorSaw() {
        Partner partner = Partner.withApp(OWNER, name);

        try (Tab operator = new Tab(OperatorSession.cookies())) {
            operator.open("/portal/review?show=unreviewed&query="
                            + partner.app().id())
                    .sees(name);
            expect(200, OWNER.request().body(Map.of("name", "Your bank")).put(partner.api()));
            operator.press("Approve").sees("The app has changed since you saw it.");
            assertThat(asOperator().get(partner.api()).<Boolean>path("app.reviewed"))
                    .isFalse();

            operator.page.reload();
            operator.sees("Your bank").press("Approve").sees("The app is approved.");
        }
        refused(409, "app_changed", review(partner, Map.of("reviewed", false, "version", 0)));
    }

    @Test
    void anImitationRegistersAndIsFlaggedOnceTheOriginalIsReviewed() {
        Partner imitation = Partner.withApp(OWNER, name.replace("Mail room", "МAIL-R00M"));
        Partner original = Partner.withApp(OWNER, name);
        String consent = Partner.askConsent(imitation.app(), OWNER.did());
        assertThat(OWNER.request().get(consent).asString()).doesNotContain("imitation");

        expect(200, review(original, Map.of("reviewed", true)));

        assertThat(OWNER.request().get(consent).asString()).contains("This may be an imitation.", name);
        assertThat(queueRowOf(imitation)).contains("Looks like <bdi>" + name);
        assertThat(queueRowOf(original)).doesNotContain("Looks like");
    }

    @Test
    void aNameThatHoldsThePlatformsIsFlagged() {
        assertThat(queueRowOf(Partner.withApp(OWNER, "Gatеh0use Support"))).contains("Looks like <bdi>Gatehouse");
    }

    @Test
    void theOwnerEndsACompromisedKeyAndConfirmsItsWebhook() {
        Partner partner = Partner.withApp(OWNER, name);

        try (Receiver receiver = new Receiver();
                Tab owner = partner.tab()) {
            String webhook =
                    Api.subscribe(partner.app(), receiver, "app.updated").id();
            owner.open(partner.page() + "/keys")
                    .press("Rotate")
                    .tick("true")
                    .confirm("Rotate")
                    .sees("Your key is rotated");
            assertThat(Partner.statusOf(partner.app().key())).isEqualTo(401);

            owner.open(partner.page() + "/webhooks/" + webhook)
                    .sees("A compromised key made or changed this webhook.")
                    .press("Confirm and resume")
                    .sees("The webhook is active again.");
        }
    }

    private static Response review(Partner partner, Map<String, ?> decision) {
        return asOperator()
                .body(decision)
                .patch("/api/v1/admin/apps/{id}", partner.app().id());
    }

    private static String queueRowOf(Partner partner) {
        return anonymous()
                .cookies(OperatorSession.cookies())
                .get("/portal/review?show=all&query=" + partner.app().id())
                .asString();
    }
}
