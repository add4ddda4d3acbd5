package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Social.follow;
import static io.gatehouse.system.social.Social.karma;
import static io.gatehouse.system.social.Social.post;
import static io.gatehouse.system.social.Social.read;
import static io.gatehouse.system.social.Social.startAfresh;
import static io.gatehouse.system.social.Tabs.photograph;
import static io.gatehouse.system.social.Tabs.press;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Stack;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PagesTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)> & <b>beds</b>";

    private final Tabs tabs = new Tabs();

    @AfterEach
    void close() {
        tabs.close();
    }

    @Test
    void aUserFindsACommunityAsksToJoinIsApprovedAndLeaves() {
        Community community =
                Community.create(OWNER.request(), Map.of("type", "admin-approved", "description", MARKUP));
        Page anna = tabs.open(ANNA, "/social/communities");
        anna.getByLabel("Search communities").fill(community.account().handle());
        press(anna, "Search");
        anna.waitForURL("**query=*");
        press(anna, "Ask to join");
        anna.getByText("Awaiting approval").waitFor();
        assertThat(anna.locator(".prose").innerText()).isEqualTo(MARKUP);

        Page owner = tabs.open(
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
    void anOwnerSetsUpAPrivateCommunityInvitesBansAndDeletesIt() {
        SignedInUser founder = SignedInUser.newcomer();
        SignedInUser guest = SignedInUser.newcomer();
        Community community = Community.create(founder.request(), Map.of("type", "private"));
        var picture = new FilePayload("beds.png", "image/png", Social.picture(8));

        Page own = tabs.open(founder, "/social/communities");
        own.locator("#own summary:text-is('Settings')").click();
        own.locator("#own textarea").fill(MARKUP);
        own.getByLabel("Avatar").setInputFiles(picture);
        own.getByLabel("Banner").setInputFiles(picture);
        press(own, "Save");
        own.locator("#own img.cover").waitFor();
        own.locator("#own summary:text-is('Invitations')").click();
        own.getByLabel("Invite by handle or DID").fill(guest.handle());
        press(own, "Invite");
        own.getByText(guest.did()).waitFor();

        Page invited = tabs.open(guest, "/social/communities");
        invited.locator("#invitations summary:text-is('Guidelines')").click();
        assertThat(invited.locator("#invitations .prose").innerText()).isEqualTo(MARKUP);
        invited.waitForFunction("() => document.querySelector('#invitations img.avatar').naturalWidth === 8");
        press(invited, "Accept");
        invited.locator("#invitations .badge:text-is('Member')").waitFor();

        own.locator("#own summary:text-is('Bans')").click();
        own.getByLabel("Ban by handle or DID").fill(guest.did());
        press(own, "Ban");
        own.getByText("Lift ban").waitFor();
        photograph(own, "private-community");
        guest.request().get(community.path("")).then().statusCode(404);

        own.locator("#own summary:text-is('Delete')").click();
        press(own, "Delete community");
        own.getByText("The community is deleted").waitFor();
        founder.request().get(community.path("")).then().statusCode(404);
    }

    @Test
    void theHubShowsAllAppsAndItsSwitchesAndFilesWork() {
        startAfresh(ANNA, OWNER);
        try (var app = new Partner().awardingKarma().grantedBy(ANNA)) {
            post(app.as(ANNA), MARKUP);
            karma(app.as(ANNA), "me", 120, "hub").then().statusCode(200);
            follow(OWNER.request(), ANNA);

            Page hub = tabs.open(ANNA, "/social/hub");
            hub.getByText("followed you").waitFor();
            press(hub, "Edit profile");
            hub.getByLabel("Name").fill("Anna Leek");
            hub.getByLabel("Bio").fill("Grows leeks, and loses at chess.");
            press(hub, "Save");
            hub.locator("h1:has-text('Anna Leek')").waitFor();
            assertThat(hub.locator("#activity").innerText()).contains(MARKUP, "Test app");
            assertThat(hub.locator("#figures").innerText()).contains("120");
            assertThat(hub.locator("#identity").innerText()).contains("contributor", "regular");

            hub.locator("[id$='" + app.id() + "/showActivity']").click();
            hub.getByText("Use default").waitFor();
            assertThat(read(app.as(ANNA), "/profiles/me/posts").getList("posts"))
                    .isEmpty();
            photograph(hub, "hub");
            hub.setViewportSize(390, 800);
            photograph(hub, "hub-phone");

            Path export = hub.waitForDownload(
                            () -> hub.locator("a:text-is('Export')").click())
                    .path();
            press(hub, "Delete");
            press(hub, "Delete everything");
            hub.getByText("Your profile is deleted").waitFor();
            hub.reload();
            hub.getByText("Nothing yet").waitFor();
            hub.getByLabel("Export to import").setInputFiles(export);
            hub.getByText("Imported. Posts: 1.").waitFor();
            assertThat(hub.locator("h1").innerText()).isEqualTo("Anna Leek");
        }
    }

    @Test
    void theHubShowsReputationAndAnonymousPostsAndItsBlocksAndMutesWork() {
        startAfresh(ANNA, OWNER);
        try (var app = new Partner().awardingKarma().grantedBy(ANNA)) {
            String secret = Social.postAnonymously(app.as(ANNA), "Guess who");
            Social.upvote(OWNER.request(), secret).then().statusCode(200);
            Social.karmaIn("<b>leeks</b>", app.as(ANNA), "me", 70).then().statusCode(200);
            app.as(ANNA)
                    .body(Map.of("text", MARKUP))
                    .post(Social.API + "/notifications")
                    .then()
                    .statusCode(201);

            Page hub = tabs.open(ANNA, "/social/hub");
            hub.getByText("Your post got 1 upvote").waitFor();
            assertThat(hub.locator("#notifications").innerText()).contains(MARKUP, "Test app");
            assertThat(hub.locator("#activity li").innerText()).contains("Guess who", "Anonymous", "1 upvote");
            assertThat(hub.locator("#history li").innerText()).contains("Knows it well", "Test app", "+70");
            assertThat(hub.locator("#expertise li").innerText()).contains("<b>leeks</b>", "70");
            assertThat(hub.locator("#figures").innerText()).containsPattern("(?i)Trust, out of 100\\s+7");

            press(hub, "Block a user");
            hub.getByLabel("Handle or DID").fill(OWNER.handle());
            press(hub, "Block");
            hub.getByText("@" + OWNER.handle()).waitFor();
            hub.locator("[id='mute/" + app.id() + "']").getByText("Mute").click();
            hub.getByText("Unmute").waitFor();
            hub.getByLabel("Show guests").click();
            hub.getByText("Privacy saved.").waitFor();
            photograph(hub, "hub-reputation");
            assertThat(read(ANNA.request(), "/mutes").getList("mutes.appId")).containsExactly(app.id());
            assertThat(read(Api.anonymous(), Social.profileOf(ANNA)).getInt("profile.karma"))
                    .isEqualTo(70);

            press(hub, "Unblock");
            hub.getByText("Nobody is blocked").waitFor();
            press(hub, "Delete post");
            press(hub, "Delete for good");
            hub.getByText("Nothing yet").waitFor();
        }
    }

    @Test
    void thePagesGoByThePlatformsName() {
        try (var social = Stack.shared().start("social-service", Map.of("GATEHOUSE_PORTAL_NAME", MARKUP));
                var gateway =
                        Stack.shared().start("auth-gateway", Map.of("GATEHOUSE_ROUTES_PAGES_UPSTREAM", social.url()))) {
            Page page = tabs.open(ANNA, "/social/hub");
            assertThat(page.title()).isEqualTo("Hub · Gatehouse");

            for (String path : List.of("/social/hub", "/social/communities")) {
                page.navigate(gateway.url() + path);

                assertThat(page.title()).endsWith(" · " + MARKUP);
                assertThat(page.locator(".brand").innerText()).isEqualTo(MARKUP);
            }
        }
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
