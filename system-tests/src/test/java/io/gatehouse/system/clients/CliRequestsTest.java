package io.gatehouse.system.clients;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.usage.Counts;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CliRequestsTest {

    @Test
    void requestsAreCountedByKeyAndHourAndA429IsListed() {
        Api.App app = Api.registerApp();
        Keys.Named staging = Keys.add(app, Map.of("name", "Staging"));
        Keys.limit(app, 1, 3_600_000);
        expect(200, Keys.verify(app.key()));
        expect(429, Keys.verify(staging.key()));
        Counts.awaitTotal(app, new Counts(1, 0, 1, 0, 0));

        assertThat(Cli.output("apps requests " + app.id() + " --period week --key-id " + staging.id()))
                .containsPattern("succeeded +0")
                .containsPattern(staging.id() + " +Staging +0 +0 +1 +0 +0")
                .containsPattern("HOUR .*\n\\S+:00:00Z +0 +0 +1 +0 +0\\s*$");
        assertThat(Cli.output("apps usage " + app.id()))
                .containsPattern("1 +gateway +429 +rate_limited +POST /api/v1/apps/verify");
    }
}
