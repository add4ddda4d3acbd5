package io.gatehouse.system.portal;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.leaks.Leaks;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What the finder of a key does in the portal, and what its owner does then. */
class LeakPagesTest {
    private static final SignedInUser USER = SignedInUser.newcomer();

    private final Partner partner = Partner.withApp(USER, "Seed bank");
    private final String key = partner.app().key();

    @Test
    void aStrangerReportsAKeyAndItsOwnerGetsANewOne() {
        try (Tab finder = new Tab();
                Tab owner = partner.tab()) {
            finder.open("/portal/leaks").fill("Key", key.substring(0, 30)).press("Report the key");
            finder.sees("Key must be a whole API key");
            assertThat(Axe.violationsOn(finder.page)).isEmpty();
            finder.fill("Key", key).press("Report the key").sees("Thank you");
            assertThat(Axe.violationsOn(finder.page)).isEmpty();
            assertThat(finder.page.url() + finder.page.content()).doesNotContain(key);
            assertThat(Partner.statusOf(key)).isEqualTo(401);

            owner.open(partner.page() + "/keys")
                    .sees("A key has leaked: primary")
                    .sees("reported as leaked");
            assertThat(Axe.violationsOn(owner.page)).isEmpty();
            owner.follow("See the report").sees("Key leaked").sees("Someone who had the key");
            owner.follow("Keys").press("Get a new key").sees("Your key is rotated");
            assertThat(Partner.statusOf(owner.secret())).isEqualTo(200);

            owner.open(partner.page() + "/keys").expect("[hx-get$='/leaks']").hasCount(0);
            owner.expect("main").not().containsText("A key has leaked");
        }
    }

    @Test
    void theOwnerIsWarnedOfASuccessorThatCameBeforeTheReport() {
        Keys.Named leaked = Keys.add(partner.app(), Map.of("name", "<b>CI</b>"));
        expect(200, Keys.rotate(partner.app(), leaked.key(), Map.of("graceSeconds", 600)));
        expect(200, Leaks.report(leaked.key()));

        try (Tab owner = partner.tab()) {
            owner.open(partner.page() + "/keys")
                    .sees("A key has leaked: <b>CI</b>")
                    .sees("rotate that one as compromised");
            owner.expect(".alert button").hasCount(0);
        }
    }

    @Test
    void theNoticesAreOnlyForTheAppsOwners() {
        String notices = partner.page() + "/leaks";

        expect(
                404,
                SignedInUser.newcomer().request().header("HX-Request", "true").get(notices));
        expect(401, Api.anonymous().header("HX-Request", "true").get(notices));
    }
}
