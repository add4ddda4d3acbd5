package io.gatehouse.system.signin;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.FollowedAccounts;
import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;

/** A second reference PDS, at which accounts can be taken down and deleted, and from which they can move. */
public final class AccountHost implements AutoCloseable {
    private static final String XRPC = "/xrpc/com.atproto.";

    private final String adminPassword = UUID.randomUUID().toString();
    private final BriefPds pds;

    public AccountHost(Path folder) throws IOException {
        pds = new BriefPds(folder, Map.of("ADMIN_PASSWORD", adminPassword));
    }

    public PdsAccount newAccount() {
        return pds.newAccount();
    }

    public void setTakenDown(PdsAccount account, boolean applied) {
        var subject = Map.of("$type", "com.atproto.admin.defs#repoRef", "did", account.did());
        ok(json(given().auth().preemptive().basic("admin", adminPassword))
                .body(Map.of("subject", subject, "takedown", Map.of("applied", applied)))
                .post(account.pds() + XRPC + "admin.updateSubjectStatus"));
    }

    public void delete(PdsAccount account) {
        String token = mailedToken(account, "delete_account");
        ok(json(given())
                .body(Map.of("did", account.did(), "password", account.password(), "token", token))
                .post(account.pds() + XRPC + "server.deleteAccount"));
    }

    /** To the stack's own PDS, with a new password. The old account stays active, as it does until its holder ends it. */
    public PdsAccount move(PdsAccount old) {
        var moved = new PdsAccount(
                Stack.shared().env("PDS_URL"), old.handle(), UUID.randomUUID().toString(), old.did());
        String audience =
                ok(given().get(moved.pds() + XRPC + "server.describeServer")).path("did");
        String permit = ok(old.withPassword()
                        .queryParams("aud", audience, "lxm", "com.atproto.server.createAccount")
                        .get(XRPC + "server.getServiceAuth"))
                .path("token");
        ok(json(given().header("Authorization", "Bearer " + permit))
                .body(Map.of(
                        "did",
                        old.did(),
                        "handle",
                        old.handle(),
                        "password",
                        moved.password(),
                        "email",
                        old.handle() + "@accounts.test"))
                .post(moved.pds() + XRPC + "server.createAccount"));

        byte[] repository = ok(given().queryParam("did", old.did()).get(old.pds() + XRPC + "sync.getRepo"))
                .asByteArray();
        ok(moved.withPassword()
                .contentType("application/vnd.ipld.car")
                .body(repository)
                .post(XRPC + "repo.importRepo"));

        Map<String, Object> change =
                new HashMap<>(ok(moved.withPassword().get(XRPC + "identity.getRecommendedDidCredentials"))
                        .jsonPath()
                        .getMap(""));
        change.put("token", mailedToken(old, "plc_operation"));
        Object operation = old.call("identity.signPlcOperation", change).path("operation");
        moved.call("identity.submitPlcOperation", Map.of("operation", operation));
        moved.activate();
        return moved;
    }

    @Override
    public void close() throws IOException {
        pds.close();
        FollowedAccounts.forgetThoseAt(pds.url());
    }

    private static String mailedToken(PdsAccount account, String purpose) {
        return ok(given().get(account.pds() + "/mail/{did}/{purpose}", account.did(), purpose))
                .asString();
    }

    private static RequestSpecification json(RequestSpecification request) {
        return request.contentType(ContentType.JSON);
    }

    private static Response ok(Response answer) {
        assertThat(answer.statusCode()).as(answer.asString()).isEqualTo(200);
        return answer;
    }
}
