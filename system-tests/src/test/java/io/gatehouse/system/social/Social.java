package io.gatehouse.system.social;

import static io.gatehouse.system.support.Answers.expect;

import io.gatehouse.system.signin.SignedInUser;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** Calls to the backbone. */
final class Social {
    static final String API = "/api/v1/social";

    private Social() {}

    /** Gives the users empty profiles, whatever other tests have done with them. */
    static void startAfresh(SignedInUser... users) {
        Stream.of(users).forEach(user -> expect(200, user.request().delete(API + "/profiles/me")));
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
