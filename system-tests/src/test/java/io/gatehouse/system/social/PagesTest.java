package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Chromium.photograph;
import static io.gatehouse.system.social.Chromium.press;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import io.gatehouse.system.support.Api;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PagesTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)> & <b>beds</b>";

    private static Chromium chromium;

    @BeforeAll
    static void launch() {
        chromium = new Chromium();
    }

    @AfterAll
    static void quit() {
        chromium.close();
    }

    @Test
    void aUserFindsACommunityAsksToJoinIsApprovedAndLeaves() {
        Community community =
                Community.create(OWNER.request(), Map.of("type", "admin-approved", "description", MARKUP));
        Page anna = chromium.open(ANNA, "/social/communities");
        anna.getByLabel("Search communities").fill(community.account().handle());
        press(anna, "Search");
        anna.waitForURL("**query=*");
        press(anna, "Ask to join");
        anna.getByText("Awaiting approval").waitFor();
        assertThat(anna.locator(".prose").innerText()).isEqualTo(MARKUP);

        Page owner = chromium.open(
                OWNER, "/social/communities?query=" + community.account().handle());
        owner.getByLabel("Reason").fill("Grows leeks");
        photograph(owner, "communities");
        press(owner, "Approve");
        owner.getByText("was approved").waitFor();
        assertThat(community.memberDids()).contains(ANNA.did());
        press(owner, "Leave");
        owner.getByText("A community needs an Owner").waitFor();

        anna.reload();
        press(anna, "Leave");
        anna.getByText("By approval").waitFor();
        assertThat(community.memberDids()).containsExactly(OWNER.did());
    }

    @Test
    void aGuestIsSentToSignInAndBack() {
        Api.anonymous()
                .get("/social/communities")
                .then()
                .statusCode(303)
                .header("Location", "/?returnTo=%2Fsocial%2Fcommunities");
    }
}
