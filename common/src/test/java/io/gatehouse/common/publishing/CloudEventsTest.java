package io.gatehouse.common.publishing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CloudEventsTest {
    private static final Instant SENT_AT = Instant.parse("2030-01-31T12:00:00Z");
    private static final String HEAD =
            "{\"specversion\":\"1.0\",\"id\":\"1\",\"source\":\"/s\",\"type\":\"a.b\",\"audience\":\"public\"";

    private final CloudEvents reader = new CloudEvents(
            new Catalog(
                    List.of(), List.of(), List.of(new Catalog.EventType("a.b", "For tests", null, false, null, null))),
            40,
            3);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.10",
                "-0",
                "1e999",
                "123456789012345678901",
                "true",
                "null",
                "\"😀\\u0000\\\"\"",
                "{ \"b\":1, \"a\":2, \"a\":3 }",
                "[[[ ]]]"
            })
    void dataKeepsItsTextInEveryForm(String data) {
        byte[] bytes = data.getBytes(UTF_8);

        assertThat(structured(HEAD + ",\"data\": " + data + " ,\"x\":1}").data())
                .isEqualTo(data);
        assertThat(structured("\uFEFF" + HEAD + ",\"data\":" + data + "}\r\n").data())
                .isEqualTo(data);
        assertThat(structured(HEAD + ",\"data_base64\":\"" + Base64.getEncoder().encodeToString(bytes) + "\"}")
                        .data())
                .isEqualTo(data);
        assertThat(binary("application/vnd.test+json; charset=utf-8", bytes).data())
                .isEqualTo(data);
    }

    @Test
    void whatIsOptionalHasADefault() {
        var expected = new Event("1", "/s", "a.b", SENT_AT, null, null, null, "null");

        assertThat(structured(HEAD + "}")).isEqualTo(expected);
        assertThat(binary("application/json", null)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ,"data":[[[[]]]]}                                     | nests deeper than the limit of 3
            ,"data":"0123456789012345678901234567890123456789"}   | larger than the limit of 40
            ,"data":{"a":}}                                       | not valid JSON at line 1
            ,"data":"\\x"}                                         | not valid JSON
            } {}                                                  | more after its JSON value
            ,"audience":"app:other"}                              | repeats a key
            ,"time":"yesterday"}                                  | time must be an RFC 3339 time
            ,"communitydid":7}                                    | communitydid must be text
            ,"data_base64":"!"}                                   | must be base64
            """)
    void aRefusalNamesItsCause(String rest, String cause) {
        assertThatThrownBy(() -> structured(HEAD + rest))
                .isInstanceOf(ApiException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void binaryDataMustBeOneJsonValueInUtf8() {
        assertThatThrownBy(() -> binary("text/plain", "1".getBytes(UTF_8))).hasMessageContaining("JSON content type");
        assertThatThrownBy(() -> binary("application/json", new byte[] {'"', (byte) 0xe9, '"'}))
                .hasMessageContaining("not UTF-8");
        assertThatThrownBy(() -> binary("application/json", "{},\"type\":\"other\"".getBytes(UTF_8)))
                .hasMessageContaining("not valid JSON");
        assertThatThrownBy(() -> binary("application/json", "\"unended".getBytes(UTF_8)))
                .hasMessageContaining("not valid JSON");
    }

    @Test
    void onlyThePublishersOwnAttributesArePassedOnAndNoneRefusesTheRecord() {
        Event event = published(HEAD + """
                ,"subject":7,"tenant":"a\\u0000","seq":-12,"urgent":true,"none":null,"nested":{"a":1},"ratio":0.5,\
                "a b":"c","long":"%s","traceparent":"t","Trace_State":"t","partitionkey":"k",\
                "x_b3_traceid":"t","sentrytrace":"t","b3":"t","excludeapp":"x",\
                "Audience":"user:x","onlyapps":"aa"}""".formatted("x".repeat(5_000))).event();

        assertThat(event.subject()).isNull();
        assertThat(event.extensions()).isEqualTo("{\"seq\":-12,\"tenant\":\"a\\u0000\",\"urgent\":true}");
    }

    @Test
    void binaryModeHasTheSameAttributes() {
        var record = new ConsumerRecord<>("events", 0, 0, new byte[0], "{}".getBytes(UTF_8));
        Map.of(
                        "specversion",
                        "1.0",
                        "id",
                        "1",
                        "source",
                        "/s",
                        "type",
                        "a.b",
                        "audience",
                        "public",
                        "subject",
                        "s",
                        "tenant",
                        "\"\n")
                .forEach((name, value) -> record.headers().add("ce_" + name, value.getBytes(UTF_8)));

        Event event = reader.published(record, reader.open(record.headers(), record.value()))
                .event();

        assertThat(event.subject()).isEqualTo("s");
        assertThat(event.extensions()).isEqualTo("{\"tenant\":\"\\\"\\n\"}");
    }

    @Test
    void everySpellingOfAListOfAppsNarrowsTheAudience() {
        Addressees to = published(HEAD + """
                ,"excludeapps":"aa","excludeApps":["bb","no id"],"EXCLUDE_APPS":7,"onlyapps":"cc,dd",\
                "only_apps":"dd, ee","excludedapp":"ff"}""").to();

        assertThat(to.excluded()).map(AppId::value).containsExactly("aa", "bb", "ff");
        assertThat(to.onlyApps()).map(AppId::value).containsExactly("dd");
    }

    private Publication published(String value) {
        var record = new ConsumerRecord<>("events", 0, 0, new byte[0], value.getBytes(UTF_8));
        return reader.published(record, reader.open(record.headers(), record.value()));
    }

    private Event structured(String record) {
        return reader.check(reader.open(new RecordHeaders(), record.getBytes(UTF_8)), SENT_AT)
                .event();
    }

    private Event binary(String contentType, byte[] data) {
        var headers = new RecordHeaders();
        Map.of(
                        "ce_specversion",
                        "1.0",
                        "ce_id",
                        "1",
                        "ce_source",
                        "/s",
                        "ce_type",
                        "a.b",
                        "ce_audience",
                        "public",
                        "content-type",
                        contentType)
                .forEach((name, value) -> headers.add(name, value.getBytes(UTF_8)));
        return reader.check(reader.open(headers, data), SENT_AT).event();
    }
}
