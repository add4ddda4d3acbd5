package io.gatehouse.system.apps;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.uniqueDomain;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Input is taken as people send it, and bad input gets an error that names the cause. */
class InputTest {

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true, application/json",
        "UTF-8, false, ",
        "UTF-8, false, application/x-www-form-urlencoded",
        "UTF-16LE, true, application/json",
        "UTF-16BE, false, text/plain",
        "windows-1252, false, application/json; charset=windows-1252"
    })
    void aBodyIsReadInTheEncodingThatItCameIn(Charset charset, boolean marked, String contentType) throws Exception {
        String body = (marked ? "\uFEFF" : "") + "{\r\n\"name\": \"Café €\",\r\n\"domain\": \"" + uniqueDomain()
                + "\"\r\n}\r\n";

        HttpResponse<String> answer = register(body.getBytes(charset), contentType);

        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(201);
        assertThat(JsonPath.from(answer.body()).getString("app.name")).isEqualTo("Café €");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                        | name
            []                                                        | JSON object
            {"name": "A", "domain": "a.example",                      | line 1
            {"name": "A", "domain": "a.example"} {}                   | JSON
            {"name": "A", "name": "B", "domain": "a.example"}         | name
            {"name": 5, "domain": "a.example"}                        | name
            {"name": " ", "domain": "a.example"}                      | name
            {"name": "A\\u0000", "domain": "a.example"}               | name
            {"name": "A\\ud800", "domain": "a.example"}               | name
            {"name": "A", "domain": "a.example/path"}                 | domain
            {"name": "A", "domain": "a.example", "scopes": "openid"}  | scopes
            {"name": "A", "domain": "a.example", "scopes": [null]}    | scopes
            {"name": "A", "domain": "a.example", "scopes": ["root"]}  | root
            """)
    void aBadBodyIsRefusedWithItsCause(String body, String cause) throws Exception {
        HttpResponse<String> answer = register(body.getBytes(UTF_8), "application/json");

        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(400);
        assertThat(JsonPath.from(answer.body()).getString("error")).contains(cause);
    }

    @Test
    void aBodyThatIsTooLargeOrTooDeepIsRefused() throws Exception {
        String deep = "{\"more\":" + "[".repeat(70) + "]".repeat(70) + "}";

        HttpResponse<String> tooLarge = register(("{\"name\":\"" + "x".repeat(1 << 20) + "\"}").getBytes(UTF_8), null);
        HttpResponse<String> tooDeep = register(deep.getBytes(UTF_8), null);

        assertThat(tooLarge.statusCode()).isEqualTo(413);
        assertThat(JsonPath.from(tooLarge.body()).getString("error")).contains("1048576");
        assertThat(tooDeep.statusCode()).isEqualTo(400);
        assertThat(JsonPath.from(tooDeep.body()).getString("error")).contains("64");
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /api/v1/apps?limit=many, 400, limit",
        "GET, /api/v1/apps?limit=0, 400, limit",
        "GET, /api/v1/apps?cursor=%27, 400, cursor",
        "GET, /api/v1/admin/apps?status=asleep, 400, status",
        "GET, /api/v1/admin/apps?query=%00, 400, NUL",
        "GET, /api/v1/apps/%F0%9F%99%82, 404, nothing",
        "DELETE, /api/v1/apps/some.app/keys/7, 404, nothing",
        "GET, /api/v1/missing, 404, nothing",
        "DELETE, /api/v1/catalog, 405, GET"
    })
    void aBadAddressIsRefusedInTheOneErrorFormat(String method, String target, int status, String cause) {
        JsonPath error = expect(status, asOperator().urlEncodingEnabled(false).request(method, target));

        assertThat(error.getMap("$")).containsKeys("error", "code", "traceId");
        assertThat(error.getString("error")).contains(cause);
    }

    private static HttpResponse<String> register(byte[] body, String contentType)
            throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(Stack.shared().url() + "/api/v1/apps/register"))
                .header("X-Operator-Key", Stack.shared().env("GATEHOUSE_OPERATOR_KEY"))
                .POST(HttpRequest.BodyPublishers.ofByteArray(body));
        if (contentType != null) {
            request.header("Content-Type", contentType);
        }
        return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
