package io.gatehouse.system.social;

import static io.gatehouse.system.support.Answers.expect;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Database;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** Calls to the backbone. */
final class Social {
    static final String API = "/api/v1/social";

    private Social() {}

    /** Gives the users empty profiles, whatever other tests have done with them, and forgets what a deletion keeps. */
    static void startAfresh(SignedInUser... users) {
        for (SignedInUser user : users) {
            delete(user);
            Stream.of("kept_privacy", "blocks", "mutes")
                    .forEach(table ->
                            Database.sql("DELETE FROM social." + table + " WHERE user_id = ?::uuid", user.id()));
        }
    }

    static void delete(SignedInUser user) {
        expect(200, user.request().delete(API + "/profiles/me"));
    }

    static String postAnonymously(RequestSpecification caller, String text) {
        return post(caller, Map.of("text", text, "anonymous", true));
    }

    static Map<String, ?> imageAt(String url) {
        return Map.of("type", "image", "url", url);
    }

    static Response upvote(RequestSpecification caller, String post) {
        return caller.post(API + "/posts/" + post + "/upvote");
    }

    static Response karmaIn(String topic, RequestSpecification caller, String user, int delta) {
        return caller.body(Map.of(
                        "delta", delta, "reason", "Knows it well", "topic", topic, "idempotencyKey", UUID.randomUUID()))
                .post(API + "/profiles/" + user + "/karma");
    }

    static Response importFile(SignedInUser user, Object file) {
        return user.request().body(file.toString().getBytes(UTF_8)).post(API + "/import");
    }

    static ObjectNode exportOf(SignedInUser user) {
        return user.request()
                .get(API + "/export")
                .then()
                .statusCode(200)
                .extract()
                .as(ObjectNode.class);
    }

    static JsonPath read(RequestSpecification caller, String path) {
        return expect(200, caller.get(API + path));
    }

    static JsonPath put(RequestSpecification caller, String path, Map<String, ?> body) {
        return expect(200, caller.body(body).put(API + path));
    }

    /** Gives its id. */
    static String post(RequestSpecification caller, String text) {
        return post(caller, Map.of("text", text));
    }

    static String post(RequestSpecification caller, Map<String, ?> body) {
        return expect(201, caller.body(body).post(API + "/posts")).getString("post.id");
    }

    static void follow(RequestSpecification caller, SignedInUser other) {
        expect(200, caller.put(API + "/follows/" + other.id()));
    }

    static Response karma(RequestSpecification caller, String user, int delta, String key) {
        return caller.body(Map.of("delta", delta, "reason", "Helped out", "idempotencyKey", key))
                .post(API + "/profiles/" + user + "/karma");
    }

    static String profileOf(SignedInUser user) {
        return "/profiles/" + user.id();
    }

    /** A real PNG of noise, which does not compress: about three bytes for each pixel. */
    static byte[] picture(int side) {
        var image = new BufferedImage(side, side, BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, side, side, new Random().ints((long) side * side).toArray(), 0, side);
        var png = new ByteArrayOutputStream();
        try {
            ImageIO.write(image, "png", png);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return png.toByteArray();
    }

    static Response upload(RequestSpecification caller, byte[] content) {
        return caller.contentType("image/gif").body(content).post(API + "/media");
    }
}
