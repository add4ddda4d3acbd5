package io.gatehouse.gateway.account.xrpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class XrpcRulesTest {
    private static final String APPLY_WRITES = "com.atproto.repo.applyWrites";

    private final XrpcRules rules = new XrpcRules(Map.of(
            "GATEHOUSE_XRPC_SEED_BANK_METHODS",
            APPLY_WRITES + ", com.atproto.repo.getRecord",
            "GATEHOUSE_XRPC_SEED_BANK_COLLECTIONS",
            "org.garden.plant"));

    @Test
    void everyWriteOfABatchIsChecked() throws IOException {
        rules.require("seed-bank", call(Map.of(), "{\"writes\": [{\"collection\": \"org.garden.plant\"}]}"));

        XrpcCall mixed = call(Map.of(), """
                {"writes": [{"collection": "org.garden.plant"}, {"collection": "org.garden.weed"}]}""");
        assertThatThrownBy(() -> rules.require("seed-bank", mixed)).hasMessageContaining("org.garden.weed");
    }

    @Test
    void aCollectionCannotHideInAListOrInTheQuery() throws IOException {
        for (XrpcCall call : List.of(
                call(Map.of(), "{\"collection\": [\"org.garden.weed\"]}"),
                call(Map.of("collection", List.of("org.garden.plant", "org.garden.weed")), "{}"),
                call(Map.of("collection[0]", List.of("org.garden.weed")), "{}"))) {
            assertThatThrownBy(() -> rules.require("seed-bank", call)).hasMessageContaining("SEED_BANK_COLLECTIONS");
        }
    }

    @Test
    void aServiceWithNoSettingsMayDoNothing() {
        assertThatThrownBy(() -> rules.require("other", call(Map.of(), "{}")))
                .hasMessageContaining("GATEHOUSE_XRPC_OTHER_METHODS");
    }

    @Test
    void namesASettingThatWouldHaveNoEffect() {
        var mistaken = new XrpcRules(Map.of(
                "GATEHOUSE_XRPC_A_METHOD",
                APPLY_WRITES,
                "GATEHOUSE_XRPC_A_COLLECTIONS",
                "org.garden.*",
                "PATH",
                "/bin"));

        assertThat(rules.problems()).isEmpty();
        assertThat(mistaken.problems()).containsOnlyKeys("GATEHOUSE_XRPC_A_METHOD", "GATEHOUSE_XRPC_A_COLLECTIONS");
    }

    private static XrpcCall call(Map<String, List<String>> query, String json) throws IOException {
        return XrpcCall.of(
                HttpMethod.POST,
                APPLY_WRITES,
                query,
                "application/json",
                Buffer.buffer(json),
                new ObjectMapper().readTree(json));
    }
}
