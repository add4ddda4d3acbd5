package io.gatehouse.system.portal;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.asOperator;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.signin.OperatorSession;
import io.gatehouse.system.signin.SignedInUser;
import io.restassured.path.json.JsonPath;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TeamPagesTest {

    private final Partner partner = Partner.withApp(SignedInUser.newcomer(), "Seed <b>bank</b>");

    @Test
    void aTeammateIsInvitedWorksOnTheAppAndTakesItOver() {
        SignedInUser teammate = SignedInUser.newcomer();
        try (Tab owner = partner.tab();
                Tab joiner = new Tab(teammate.cookies())) {
            owner.open(partner.page())
                    .follow("Team")
                    .press("Leave")
                    .confirm("Leave")
                    .sees("An app keeps its last owner.");
            owner.press("Invite someone")
                    .fill("Handle or DID", "someone@example.com")
                    .confirm("Invite")
                    .sees("not an email address");
            owner.fill("Handle or DID", teammate.handle()).confirm("Invite").sees("Invited");

            joiner.open("/portal/apps").sees("Seed <b>bank</b>").press("Accept").sees("You are on the team.");
            joiner.follow("Keys")
                    .press("Create a key")
                    .fill("Name", "Nightly job")
                    .confirm("Create")
                    .follow("I have stored it");
            joiner.follow("Settings")
                    .sees("Only an owner can change its settings")
                    .expect("main form")
                    .hasCount(0);

            owner.follow("Audit log")
                    .expect("li:has-text('Key issued') >> nth=0")
                    .containsText(teammate.handle());
            owner.follow("Team").press("Make owner").confirm("Make owner").sees("The role is changed.");
            joiner.follow("Team").press("Remove").confirm("Remove").sees("They are removed.");

            owner.open("/portal/apps").sees("You have no apps yet");
        }
    }

    @Test
    void anInvitationIsDeclined() {
        SignedInUser invitee = SignedInUser.newcomer();
        expect(
                201,
                partner.user()
                        .request()
                        .body(Map.of("user", invitee.did(), "role", "owner"))
                        .post(partner.api() + "/members"));

        try (Tab tab = new Tab(invitee.cookies())) {
            tab.open("/portal/apps").press("Decline").sees("You are not on that team.");
        }

        assertThat(expect(200, partner.user().request().get(partner.api() + "/members"))
                        .getList("members"))
                .hasSize(1);
    }

    @Test
    void theSettingsSayWhatAnOperatorTook() {
        expect(
                200,
                asOperator().body(Map.of("scopes", List.of("protocol.read"))).put(partner.api()));

        try (Tab owner = partner.tab()) {
            owner.open(partner.page() + "/settings")
                    .expect("h3:text('Taken by an operator') + *")
                    .containsText("webhooks.manage");
        }
    }

    @Test
    void anOwnerAsksForRightsAndAnOperatorGivesOrDeclinesThem() {
        try (Tab owner = partner.tab();
                Tab operator = new Tab(OperatorSession.cookies())) {
            owner.open(partner.page() + "/settings")
                    .page
                    .locator("[value='chat.write']")
                    .uncheck();
            owner.tick("events.publish").press("Save the rights").sees("some await an operator");

            operator.open("/portal/review?query=" + partner.app().id())
                    .follow("Asking for rights")
                    .sees("Asks for rights")
                    .follow("Seed <b>bank</b>");
            operator.press("Give these rights").sees("The app has the rights that it asked for.");

            owner.open(partner.page() + "/settings")
                    .tick("reputation.write")
                    .press("Save the rights")
                    .sees("Awaiting an operator");
            operator.page.reload();
            operator.press("Decline").sees("The request is declined.");
        }

        JsonPath key = expect(200, Keys.verify(partner.app().key()));
        assertThat(key.getList("scopes")).contains("events.publish");
        assertThat(key.getList("capabilities")).contains("chat.read").doesNotContain("chat.write", "reputation.write");
    }
}
