package io.gatehouse.system.signin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a reference PDS, which ends the session if it sees a refresh token twice. */
class RefreshTest {
    private static final String REFRESHED = "gatehouse_session_refreshes_total{outcome=\"refreshed\"}";

    @Test
    void twentyCallsOverTwoGatewaysWithAnExpiredTokenCauseOneRefresh(@TempDir Path folder) throws IOException {
        try (BriefPds pds = new BriefPds(folder, Map.of())) {
            PdsAccount account = pds.newAccount();
            TeamService service = new TeamService();
            Browser browser = new Browser().signIn(account);
            String userToken = TeamService.tokenFor(browser);
            // A new session, whose first token nothing touches until it has expired.
            browser.signIn(account);
            pds.awaitExpiry(account);
            int issuedBefore = pds.issuedTo(account).size();
            double countedBefore = Metrics.total(REFRESHED);

            List<HttpResponse<String>> answers = joinAtOnce(20, service, userToken, account);

            assertThat(answers)
                    .allSatisfy(answer ->
                            assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200));
            assertThat(account.recordUris(TeamService.MEMBERSHIP)).hasSize(20);
            assertThat(pds.issuedTo(account).stream().skip(issuedBefore))
                    .singleElement()
                    .matches(BriefPds.Issued::refresh);
            assertThat(Metrics.total(REFRESHED)).isEqualTo(countedBefore + 1);
            browser.me().then().statusCode(200);
        }
    }

    private static List<HttpResponse<String>> joinAtOnce(
            int calls, TeamService service, String userToken, Account account) {
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        List<String> gateways = Stack.shared().urls("GATEHOUSE_INTERNAL_URLS");
        String record = new ObjectMapper()
                .valueToTree(TeamService.record(account.did(), TeamService.MEMBERSHIP))
                .toString();
        return IntStream.range(0, calls)
                .mapToObj(n -> HttpRequest.newBuilder(URI.create(gateways.get(n % 2) + TeamService.CREATE_RECORD))
                        .headers("Authorization", "Bearer " + service.ownToken, "X-User-Token", userToken)
                        .POST(HttpRequest.BodyPublishers.ofString(record))
                        .build())
                .map(request -> http.sendAsync(request, HttpResponse.BodyHandlers.ofString()))
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .toList();
    }
}
