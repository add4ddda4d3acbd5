package io.gatehouse.system.signin;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;

/** An account at a reference PDS, which answers the authorization page through the API behind that page. */
public record PdsAccount(String pds, String handle, String password, String did) implements Account {
    private static final String PAGE_API = "/@atproto/oauth-provider/~api/";

    /** One that the local stack comes with. */
    static PdsAccount named(String name) {
        String pds = Stack.shared().env("PDS_URL");
        String did = given().queryParam("handle", name + ".test")
                .get(pds + "/xrpc/com.atproto.identity.resolveHandle")
                .path("did");
        return new PdsAccount(pds, name + ".test", name + "-pass", did);
    }

    public static PdsAccount create() {
        return create(Stack.shared().env("PDS_URL"));
    }

    static PdsAccount create(String pds) {
        String handle = newHandle();
        String password = UUID.randomUUID().toString();
        Map<String, String> account =
                Map.of("handle", handle, "password", password, "email", handle + "@accounts.test");
        return new PdsAccount(
                pds,
                handle,
                password,
                call(given(), pds, "server.createAccount", account).path("did"));
    }

    public static String newHandle() {
        return "u" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()) + ".test";
    }

    /** Calls a method of {@code com.atproto} with the account's password, as another app would. */
    public Response call(String method, Map<String, ?> input) {
        return call(withPassword(), pds, method, input);
    }

    public RequestSpecification withPassword() {
        Response session = call(given(), pds, "server.createSession", Map.of("identifier", did, "password", password));
        return given().baseUri(pds).header("Authorization", "Bearer " + session.<String>path("accessJwt"));
    }

    /** Writes a record as another app would, and gives its CID. */
    public String put(String collection, String rkey, Map<String, ?> record) {
        return call("repo.putRecord", Map.of("repo", did, "collection", collection, "rkey", rkey, "record", record))
                .path("cid");
    }

    public void deactivate() {
        call("server.deactivateAccount", Map.of());
    }

    public void activate() {
        succeeded(withPassword().noContentType().post("/xrpc/com.atproto.server.activateAccount"));
    }

    public void delete(String uri) {
        String[] parts = uri.split("/", -1);
        call("repo.deleteRecord", Map.of("repo", did, "collection", parts[3], "rkey", parts[4]));
    }

    List<String> recordUris(String collection) {
        return given().queryParams("repo", did, "collection", collection)
                .get(pds + "/xrpc/com.atproto.repo.listRecords")
                .path("records.uri");
    }

    @Override
    public String approve(String authorizationUrl) {
        Page page = new Page(pds, authorizationUrl);
        Response signedIn =
                page.post("sign-in", Map.of("locale", "en", "username", did, "password", password, "remember", true));
        assertThat(signedIn.asString()).contains(did);
        return page.leave(page.post("consent", Map.of("did", did)));
    }

    String deny(String authorizationUrl) {
        Page page = new Page(pds, authorizationUrl);
        return page.leave(page.post("reject", Map.of()));
    }

    private static Response call(RequestSpecification request, String pds, String method, Map<String, ?> input) {
        return succeeded(request.contentType(ContentType.JSON).body(input).post(pds + "/xrpc/com.atproto." + method));
    }

    private static Response succeeded(Response response) {
        assertThat(response.statusCode()).as(response.asString()).isLessThan(400);
        return response;
    }

    private static final class Page {
        private final Map<String, String> cookies = new HashMap<>();
        private final String origin;
        private final String url;

        Page(String origin, String url) {
            this.origin = origin;
            this.url = url;
            keep(navigation("none").get(url));
        }

        Response post(String action, Map<String, ?> input) {
            return keep(request("same-origin", "same-origin")
                    .headers("Origin", origin, "Referer", url, "x-csrf-token", cookies.get("csrf-token"))
                    .contentType(ContentType.JSON)
                    .body(input)
                    .post(origin + PAGE_API + action));
        }

        String leave(Response decision) {
            return keep(navigation("same-origin").header("Referer", url).get(decision.<String>path("url")))
                    .header("Location");
        }

        private RequestSpecification navigation(String site) {
            return request("navigate", site).header("Sec-Fetch-Dest", "document");
        }

        private RequestSpecification request(String mode, String site) {
            String jar = cookies.entrySet().stream().map(Object::toString).collect(Collectors.joining("; "));
            return given().urlEncodingEnabled(false)
                    .redirects()
                    .follow(false)
                    .headers("Sec-Fetch-Mode", mode, "Sec-Fetch-Site", site, "Cookie", jar);
        }

        private Response keep(Response response) {
            cookies.putAll(response.cookies());
            return succeeded(response);
        }
    }
}
