package io.gatehouse.system.keys;

import static io.gatehouse.system.keys.Keys.add;
import static io.gatehouse.system.keys.Keys.limit;
import static io.gatehouse.system.keys.Keys.refusedEverywhere;
import static io.gatehouse.system.keys.Keys.verify;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

class CachedDecisionsTest {
    private static final long NEARLY_OVER_MS = 9_000;

    private final Jedis redis = Stack.shared().redis();
    private final App app = registerApp();
    private final String decisions = "gatehouse:{" + app.id() + "}:decisions";

    @AfterEach
    void close() {
        redis.close();
    }

    @Test
    void aKeyInUseIsRenewedBeforeItsDecisionExpiresAndAnIdleOneIsNot() {
        Keys.Named used = add(app, Map.of());
        Keys.Named idle = add(app, Map.of());
        ageAfterUsing(used, idle);

        expect(200, verify(used.key()));

        await().until(() -> redis.pttl(decisions) > NEARLY_OVER_MS);
        assertThat(redis.pttl(decisions)).isLessThanOrEqualTo(30_000);
        assertThat(redis.hkeys(decisions)).containsExactly(used.id());
        expect(200, verify(idle.key()));
    }

    @Test
    void aRenewalThatWasDueWhenItsKeyWasRevokedDoesNotBringItBack() {
        Keys.Named doomed = add(app, Map.of());
        ageAfterUsing(doomed);
        expect(200, verify(doomed.key()));

        expect(200, asOperator().delete("/api/v1/apps/{id}/keys/{key}", app.id(), doomed.id()));
        refusedEverywhere(doomed.key(), "key_revoked");
        ageAfterUsing();
        refusedEverywhere(doomed.key(), "key_revoked");

        await().until(() -> redis.pttl(decisions) > NEARLY_OVER_MS);
        refusedEverywhere(doomed.key(), "key_revoked");
    }

    @Test
    void checksThatShareAScriptEachGetTheirOwnAppAndCount() {
        List<App> apps = List.of(app, registerApp(), registerApp());
        apps.forEach(each -> limit(each, 100 + apps.indexOf(each), 600_000));

        List<Response> answers =
                AtOnce.call(60, number -> verify(apps.get(number % 3).key()));

        for (int which = 0; which < 3; which++) {
            int limit = 100 + which;
            String id = apps.get(which).id();
            assertThat(IntStream.iterate(which, number -> number < 60, number -> number + 3)
                            .mapToObj(answers::get))
                    .allSatisfy(answer -> assertThat(expect(200, answer).getString("app.appId"))
                            .isEqualTo(id))
                    .map(answer -> limit - Integer.parseInt(answer.header("RateLimit-Remaining")))
                    .containsExactlyInAnyOrderElementsOf(
                            IntStream.rangeClosed(1, 20).boxed().toList());
        }
    }

    @Test
    void anEntryThatCannotBeReadFailsNoOtherAppsCheck() {
        App other = registerApp();
        expect(200, verify(app.key()));
        redis.hkeys(decisions).forEach(key -> redis.hset(decisions, key, "0 0 {damaged"));

        List<Response> answers = AtOnce.call(60, number -> verify((number % 2 == 0 ? other : app).key()));

        IntStream.range(0, 30).forEach(pair -> expect(200, answers.get(2 * pair)));
    }

    /** Cuts the app's cached decisions to their last seconds. */
    private void ageAfterUsing(Keys.Named... keys) {
        Stream.of(keys).forEach(key -> expect(200, verify(key.key())));
        assertThat(redis.pexpire(decisions, NEARLY_OVER_MS)).isOne();
    }
}
