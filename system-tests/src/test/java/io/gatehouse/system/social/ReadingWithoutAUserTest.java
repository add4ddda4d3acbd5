package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.social.Social.imageAt;
import static io.gatehouse.system.social.Social.picture;
import static io.gatehouse.system.social.Social.post;
import static io.gatehouse.system.social.Social.profileOf;
import static io.gatehouse.system.social.Social.put;
import static io.gatehouse.system.social.Social.read;
import static io.gatehouse.system.social.Social.startAfresh;
import static io.gatehouse.system.social.Social.upload;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import io.gatehouse.system.portal.Chromium;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReadingWithoutAUserTest {

    private final Partner app = new Partner();
    private final String anna = profileOf(ANNA);

    @BeforeEach
    void reset() {
        startAfresh(ANNA, BEN);
    }

    @AfterEach
    void stop() {
        app.close();
    }

    @Test
    void aKeyAloneReadsWhatItsAppIsShownAndAGuestWhatIsPublic() {
        String id = post(ANNA.request(), "Hello");
        post(BEN.request(), Map.of("text", "Not for guests", "replyTo", id));
        List<String> paths = List.of(
                anna, anna + "/posts", anna + "/reputation", anna + "/activity", anna + "/followers", "/posts/" + id);
        paths.forEach(path -> expect(200, app.alone().get(API + path)));
        paths.forEach(path -> expect(404, Api.anonymous().get(API + path)));

        put(ANNA.request(), "/privacy", Map.of("public", true));
        put(ANNA.request(), "/privacy/" + app.id(), Map.of("showProfile", false));

        paths.forEach(path -> expect(404, app.alone().get(API + path)));
        paths.forEach(path -> expect(200, Api.anonymous().get(API + path)));
        assertThat(read(Api.anonymous(), "/posts/" + id + "/replies").getList("replies"))
                .isEmpty();
        refused(400, "missing_acting_user", app.alone().get(API + "/profiles/me"));
        refused(401, "sign_in_required", Api.anonymous().get(API + "/profiles/me"));
        assertThat(refused(
                        400,
                        "invalid_request",
                        ANNA.request().body(Map.of("public", true)).put(API + "/privacy/" + app.id())))
                .contains("only the default");
    }

    @Test
    void anImageLoadsWithNoCredentialWhileItsUserShowsIt() {
        String url = expect(201, upload(ANNA.request(), picture(8))).getString("media.url");
        post(BEN.request(), Map.of("media", imageAt(url)));
        refused(404, "media_not_found", Api.anonymous().get(url));

        String id = post(
                ANNA.request(),
                Map.of("media", Map.of("type", "video", "url", "ipfs://bafyexample", "thumbnail", url)));
        String tag = Api.anonymous()
                .get(url)
                .then()
                .statusCode(200)
                .header("Cache-Control", "public, max-age=60, must-revalidate")
                .extract()
                .header("ETag");
        Api.anonymous().header("If-None-Match", tag).get(url).then().statusCode(304);
        assertThat(widthInAPageOf(url)).isEqualTo(8);

        put(ANNA.request(), "/privacy", Map.of("showActivity", false));
        refused(
                404,
                "media_not_found",
                Api.anonymous().header("If-None-Match", tag).get(url));
        refused(404, "media_not_found", app.alone().get(url));
        assertThat(widthInAPageOf(url)).isZero();

        put(ANNA.request(), "/privacy/" + app.id(), Map.of("showActivity", true));
        Api.anonymous().get(url).then().statusCode(200);
        expect(200, ANNA.request().delete(API + "/posts/" + id));
        refused(404, "media_not_found", Api.anonymous().get(url));

        put(ANNA.request(), "/profiles/me", Map.of("avatar", url));
        Api.anonymous().get(url).then().statusCode(200);
        put(ANNA.request(), "/privacy", Map.of("showProfile", false));
        refused(404, "media_not_found", Api.anonymous().get(url));
    }

    /** In a page of another origin, with no cookie. */
    private static int widthInAPageOf(String image) {
        BrowserContext browser = Chromium.newProfile();
        try (var site = new Receiver()) {
            Page page = browser.newPage();
            page.navigate(site.url());
            page.setContent("<img src='%s'>".formatted(Stack.shared().url() + image));
            return (Integer) page.evaluate("document.querySelector('img').naturalWidth");
        } finally {
            Chromium.close(browser);
        }
    }
}
