package io.gatehouse.system.apps;

import static io.gatehouse.system.support.Answers.expect;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.HashMap;
import java.util.Map;

/** A new user and a new app of theirs. */
public record OwnedApp(SignedInUser owner, Api.App app) {

    public static OwnedApp register(Map<String, ?> fields) {
        SignedInUser owner = SignedInUser.newcomer();
        var registration = new HashMap<String, Object>(Map.of("name", "Seed bank", "domain", Api.uniqueDomain()));
        registration.putAll(fields);
        JsonPath made = expect(201, owner.request().body(registration).post("/api/v1/apps/register"));
        return new OwnedApp(owner, new Api.App(made.getString("app.appId"), made.getString("apiKey")));
    }

    public String path() {
        return "/api/v1/apps/" + app.id();
    }

    public String members() {
        return path() + "/members";
    }

    public Response invite(String user, String role) {
        return owner.request().body(Map.of("user", user, "role", role)).post(members());
    }

    /** A new user, who has accepted. */
    public SignedInUser add(String role) {
        SignedInUser member = SignedInUser.newcomer();
        expect(201, invite(member.handle(), role));
        expect(200, member.request().post(members() + "/accept"));
        return member;
    }
}
