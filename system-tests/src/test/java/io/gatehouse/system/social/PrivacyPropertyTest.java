package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.social.Social.karmaIn;
import static io.gatehouse.system.social.Social.profileOf;
import static io.gatehouse.system.social.Social.put;
import static io.gatehouse.system.social.Social.startAfresh;
import static io.gatehouse.system.social.Social.upvote;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Topics;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Three users do things at random in two apps, and change their switches as they go. Every kind of reader then reads all
 * that it can. What is said carries a mark, so that a leak is found in any field of any answer or event.
 */
class PrivacyPropertyTest {

    private static final int ROUNDS = 3;
    private static final int STEPS = 30;
    private static final List<String> SWITCHES =
            List.of("showProfile", "showActivity", "showKarma", "showFollowers", "showExpertise");

    private final List<SignedInUser> users = List.of(ANNA, BEN, OWNER);
    private final List<Partner> apps =
            Stream.generate(() -> new Partner().awardingKarma()).limit(2).toList();
    private final List<Mark> marks = new ArrayList<>();
    private final List<String> posts = new ArrayList<>();
    private final Map<String, SignedInUser> anonymousAuthors = new HashMap<>();
    private final Map<SignedInUser, JsonNode> switches = new HashMap<>();
    private final Set<String> everSeen = new HashSet<>();

    private Random random;

    /** The apps are those that were shown it when it was said, which alone may have its event. */
    private record Mark(String text, SignedInUser about, String governedBy, List<Partner> toldTo) {
        @Override
        public String toString() {
            return text + " under " + governedBy;
        }
    }

    /** With no app and no user, a guest. */
    private record Reader(Partner app, SignedInUser user) {

        RequestSpecification request() {
            if (app == null) {
                return user == null ? Api.anonymous() : user.request();
            }
            return user == null ? app.alone() : app.as(user);
        }

        boolean isOwnSessionOf(SignedInUser other) {
            return app == null && other.equals(user);
        }
    }

    @AfterEach
    void stop() {
        apps.forEach(Partner::close);
        startAfresh(ANNA, BEN, OWNER);
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void noAnswerOrEventShowsWhatIsHiddenOrNamesAnAnonymousAuthor(long seed) throws IOException {
        random = new Random(seed);
        startAfresh(ANNA, BEN, OWNER);
        for (SignedInUser user : users) {
            apps.forEach(app -> app.grantedBy(user));
            flip(user, "/privacy", Map.of("public", random.nextBoolean()));
            apps.forEach(app -> flip(user, "/privacy/" + app.id(), Map.of(anyOf(SWITCHES), false)));
        }
        for (int round = 0; round < ROUNDS; round++) {
            IntStream.range(0, STEPS).forEach(step -> act());
            readers().forEach(this::readEverything);
        }
        checkEvents();

        assertThat(everSeen)
                .as("the kinds of mark that some other reader did see")
                .contains("showProfile", "showActivity", "anonymous");
        assertThat(marks).anyMatch(mark -> mark.toldTo().size() < apps.size());
    }

    private void act() {
        SignedInUser user = anyOf(users);
        Partner app = anyOf(apps);
        RequestSpecification caller = random.nextBoolean() ? user.request() : app.as(user);
        Response answer = switch (random.nextInt(12)) {
            case 0, 1, 2 ->
                flip(
                        user,
                        random.nextBoolean() ? "/privacy" : "/privacy/" + app.id(),
                        Map.of(anyOf(SWITCHES), random.nextInt(5) < 2));
            case 3 ->
                caller.body(Map.of("displayName", mark(user, "showProfile"))).put(API + "/profiles/me");
            case 4, 5 -> write(caller, mark(user, "showActivity"), null);
            case 6, 7 -> write(caller, "Unsigned", user);
            case 8 ->
                caller.body(Map.of("type", mark(user, "showActivity"), "notify", true))
                        .post(API + "/activities");
            case 9 ->
                random.nextBoolean()
                        ? karmaIn(mark(user, "showExpertise"), app.as(user), "me", 1)
                        : app.as(user)
                                .body(Map.of("badge", mark(user, "showKarma")))
                                .post(API + "/profiles/me/badges");
            case 10 -> caller.put(API + "/follows/" + anyOf(users).id());
            default -> upvote(caller, posts.isEmpty() ? "none" : anyOf(posts));
        };
        assertThat(answer.statusCode()).as(answer.asString()).isIn(200, 201, 400, 403, 404);
        // Its events are addressed by the switches of the moment at which its followers are told.
        await().pollDelay(Duration.ZERO)
                .until(() -> Database.sql("SELECT FROM social.broadcasts WHERE user_id = ?::uuid", user.id())
                        .isEmpty());
    }

    private Response flip(SignedInUser user, String path, Map<String, ?> change) {
        Response answer = user.request().body(change).put(API + path);
        switches.put(
                user, user.request().get(API + "/privacy").as(JsonNode.class).required("privacy"));
        return answer;
    }

    private Response write(RequestSpecification caller, String text, SignedInUser anonymousAuthor) {
        Map<String, Object> body = new HashMap<>(Map.of("text", text, "anonymous", anonymousAuthor != null));
        if (!posts.isEmpty() && random.nextBoolean()) {
            body.put("replyTo", anyOf(posts));
        }
        Response answer = caller.body(body).post(API + "/posts");
        if (answer.statusCode() == 201) {
            posts.add(answer.path("post.id"));
            if (anonymousAuthor != null) {
                anonymousAuthors.put(answer.path("post.id"), anonymousAuthor);
            }
        }
        return answer;
    }

    private String mark(SignedInUser user, String governedBy) {
        List<Partner> shown = apps.stream()
                .filter(app -> isOn(user, "showProfile", app) && isOn(user, governedBy, app))
                .toList();
        marks.add(new Mark("mark-" + UUID.randomUUID(), user, governedBy, shown));
        return marks.get(marks.size() - 1).text();
    }

    private Stream<Reader> readers() {
        return Stream.of(null, apps.get(0), apps.get(1))
                .flatMap(app -> Stream.of(null, anyOf(users)).map(user -> new Reader(app, user)));
    }

    private void readEverything(Reader reader) {
        for (SignedInUser user : users) {
            for (String part :
                    List.of("", "/reputation", "/posts", "/activity", "/followers", "/following", "/friends")) {
                JsonNode answer = check(reader, profileOf(user) + part);
                if (!reader.isOwnSessionOf(user)) {
                    assertThat(answer.findValuesAsText("id")).noneMatch(anonymousAuthors::containsKey);
                }
                if (!sees(reader, user, "showKarma")) {
                    assertThat(answer.toString()).doesNotContain("\"karma\"", "\"badges\"", "\"trustScore\"");
                }
                if (!sees(reader, user, "showFollowers")) {
                    assertThat(answer.toString()).doesNotContain("followerCount", "followingCount", "followedAt");
                }
            }
        }
        posts.forEach(id -> check(reader, "/posts/" + id + "/replies"));
        anonymousAuthors.keySet().forEach(id -> check(reader, "/posts/" + id));
        if (reader.user() != null) {
            assertThat(check(reader, "/feed").findValuesAsText("id")).noneMatch(anonymousAuthors::containsKey);
            JsonNode notifications = check(reader, "/notifications").path("notifications");
            if (reader.app() != null) {
                assertThat(notifications)
                        .noneMatch(each -> each.path("type").asText().equals("upvote")
                                && anonymousAuthors.containsKey(
                                        each.path("entryId").asText()));
            }
        }
    }

    private JsonNode check(Reader reader, String path) {
        Response answer = reader.request()
                .get(API + path + (path.matches(".*(posts|activity|replies|feed|notifications)") ? "?limit=100" : ""));
        String text = answer.asString();
        assertThat(answer.statusCode()).as(text).isIn(200, 403, 404);
        for (Mark mark : marks) {
            if (text.contains(mark.text()) && !reader.isOwnSessionOf(mark.about())) {
                assertThat(sees(reader, mark.about(), mark.governedBy()))
                        .as("%s in %s: %s", mark.governedBy(), path, text)
                        .isTrue();
                everSeen.add(mark.governedBy());
            }
        }
        for (SignedInUser user : users) {
            if (!sees(reader, user, "showProfile")) {
                assertThat(text).as(path).doesNotContain(user.id(), user.did(), user.handle());
            }
        }
        JsonNode json = answer.as(JsonNode.class);
        requireNoAuthorNamed(json);
        return json;
    }

    /** A notification of upvotes names its recipient, and only their own session has one for an anonymous post. */
    private void requireNoAuthorNamed(JsonNode node) {
        SignedInUser author = anonymousAuthors.get(
                node.path(node.has("entryId") ? "entryId" : "id").asText());
        if (author != null && !node.path("type").asText().equals("upvote")) {
            assertThat(node.toString())
                    .contains("anonymous.invalid")
                    .doesNotContain(author.id(), author.did(), author.handle());
            everSeen.add("anonymous");
        }
        node.forEach(this::requireNoAuthorNamed);
    }

    private void checkEvents() throws IOException {
        for (SignedInUser user : users) {
            apps.forEach(app -> flip(user, "/privacy/" + app.id(), Map.of("showProfile", true)));
            String last = mark(user, "showProfile");
            put(user.request(), "/profiles/me", Map.of("displayName", last));
            apps.forEach(app -> await().until(() -> app.log().contains(last)));
        }
        for (Partner app : apps) {
            String log = app.log();
            assertThat(marks)
                    .filteredOn(mark -> !mark.toldTo().contains(app))
                    .noneMatch(mark -> log.contains(mark.text()));
        }
        for (Topics.Message record : Topics.read("events")) {
            if (anonymousAuthors.keySet().stream().anyMatch(record.text()::contains)) {
                JsonNode data = new ObjectMapper().readTree(record.text()).path("data");
                // A reply is told to the author of its parent, who may be the one who wrote it.
                boolean isReply = "reply".equals(data.path("type").asText());
                SignedInUser author = anonymousAuthors.get(Stream.of("id", "postId", "entryId")
                        .filter(data::has)
                        .map(field -> data.get(field).asText())
                        .findFirst()
                        .orElseThrow());
                if (author != null) {
                    assertThat(isReply ? data.required("actorId").asText() : record.key() + record.text())
                            .doesNotContain(author.id(), author.did());
                }
            }
        }
    }

    private boolean sees(Reader reader, SignedInUser user, String governedBy) {
        boolean reputation = governedBy.equals("showKarma") || governedBy.equals("showExpertise");
        boolean admitted = reader.app() != null || reader.user() != null || isOn(user, "public", null);
        return reader.isOwnSessionOf(user)
                || (admitted
                        && isOn(user, governedBy, reader.app())
                        && (reputation || isOn(user, "showProfile", reader.app())));
    }

    private boolean isOn(SignedInUser user, String name, Partner app) {
        JsonNode own = switches.get(user).path("apps").path(app == null ? "" : app.id());
        return (own.has(name) ? own : switches.get(user).required("default"))
                .required(name)
                .asBoolean();
    }

    private <T> T anyOf(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }
}
