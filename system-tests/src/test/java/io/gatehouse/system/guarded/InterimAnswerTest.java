package io.gatehouse.system.guarded;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.MisbehavingServer;
import io.gatehouse.testing.MisbehavingServer.Fault;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An upstream's {@code 102 Processing} is not its answer, so no caller gets the answer that was meant for another. */
class InterimAnswerTest {

    private final Api.App app = Api.registerApp();

    @AutoClose
    private final MisbehavingServer upstream =
            new MisbehavingServer(Stack.shared().port(70));

    InterimAnswerTest() throws IOException {}

    @ParameterizedTest
    @ValueSource(strings = {"GET", "HEAD"})
    void eachCallerGetsItsOwnFinalAnswer(String method) {
        for (int call = 0; call < 4; call++) {
            String path = "/api/v1/hasty" + Fault.INTERIM_ANSWERS.path(call);
            Api.withKey(app.key()).request(method, path).then().statusCode(200).header("X-Path", path);
        }
        assertThat(upstream.requests()).isEqualTo(4);
    }
}
