package io.gatehouse.social.repos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataModelTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "9007199254740992",
                "-9007199254740992",
                "[0.5]",
                "\"\\udc00\"",
                "{\"\\ud800\": 1}",
                "{\"__proto__\": 1}",
                "{\"$type\": \"\"}",
                "{\"$type\": 1}",
                "{\"$link\": \"bafy\"}",
                "{\"$bytes\": 1}",
                "{\"$bytes\": \"aGk\", \"more\": 1}",
                "{\"$type\": \"blob\", \"mimeType\": \"image/png\", \"size\": 1}"
            })
    void whatNoPdsCanKeepIsRefusedByItsPath(String value) throws IOException {
        ObjectNode record = holding(value);

        assertThatThrownBy(() -> DataModel.checked("record", record))
                .isInstanceOfSatisfying(
                        ApiException.class,
                        refusal -> assertThat(refusal.sentence()).startsWith("record.field"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1.0                  | 1
            1e3                  | 1000
            -9007199254740991    | -9007199254740991
            {"$bytes": "aGk="}   | {"$bytes": "aGk"}
            [null, true, "🌱"]   | [null, true, "🌱"]
            """)
    void aValueIsKeptAsAPdsWillReturnIt(String given, String kept) throws IOException {
        assertThat(DataModel.checked("record", holding(given))).isEqualTo(holding(kept));
    }

    @Test
    void aBlobsCidIsThatOfItsBytes() {
        String cid = Blob.of("text/plain", Buffer.buffer()).cid();

        assertThat(cid)
                .isEqualTo("bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku")
                .matches(DataModel::isCid);
    }

    @Test
    void aRecordThatNestsTooDeeplyIsNotServed() throws IOException {
        assertThat(DataModel.isServable(holding("[".repeat(100) + "]".repeat(100))))
                .isTrue();
        assertThat(DataModel.isServable(holding("[".repeat(300) + "]".repeat(300))))
                .isFalse();
    }

    private static ObjectNode holding(String value) throws IOException {
        return JSON.readValue("{\"field\": " + value + "}", ObjectNode.class);
    }
}
