package io.gatehouse.common.settings;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GivenSettingsTest {

    private static final Map<String, String> ROUTE = Map.of("gatehouse.routes.my-notes.prefix", "/notes");

    @ParameterizedTest
    @CsvSource({
        "GATEHOUSE_ROUTES_MY_NOTES_SCOPES, GATEHOUSE_ROUTES_MY_NOTES_SCOPE",
        "GATEHOUSE_ROUTES_MY_NOTES_ACT_FOR_USER, GATEHOUSE_ROUTES_MY_NOTES_ACTS_FOR_USER",
        "GATEHOUSE_ROUTES_MY_NOTES_REQUIRED_SCOPE, GATEHOUSE_ROUTES_MY_NOTES_SCOPE",
        "GATEHOUSE_ROUTES_MY_NOTS_CAPABILITY, GATEHOUSE_ROUTES_MY_NOTES_CAPABILITY",
        "GATEHOUSE_CLIENTS_NOTES_SECRETS, GATEHOUSE_CLIENTS_NOTES_SECRET",
        "GATEHOUSE_ROUTES_MY_NOTES_JSON, true or false"
    })
    void aMistakeInARouteOrAClientIsAProblemThatNamesTheCure(String variable, String cure) {
        GivenSettings settings = given(Map.of(variable, "ture"), ROUTE);

        assertThat(settings.problems()).containsOnlyKeys(variable);
        assertThat(settings.problems().get(variable)).endsWith(cure);
        assertThat(settings.warnings()).isEmpty();
    }

    @Test
    void anyOtherUnknownNameIsAWarning() {
        GivenSettings settings = given(
                Map.of("GATEHOUSE_LIMIT_BODY", "2M", "GATEHOUSE_CORS_ORIGINS_0_", "https://a.example", "PATH", "/bin"),
                Map.of("gatehouse.delivery.deadline", "1s"));

        assertThat(settings.problems()).isEmpty();
        assertThat(settings.warnings())
                .containsExactly("GATEHOUSE_LIMIT_BODY is not a setting. The nearest is GATEHOUSE_LIMITS_BODY");
    }

    @Test
    void aNameWithAnUnderscoreBecomesOneSegmentOfItsProperty() {
        GivenSettings settings = given(
                Map.of(
                        "GATEHOUSE_ROUTES_MY_NOTES_MAX_BODY", "2M",
                        "GATEHOUSE_ROUTES_MY_NOTES_UPSTREAM_0_", "http://notes",
                        "GATEHOUSE_CLIENTS_PLAIN_SECRET", "s"),
                ROUTE);

        assertThat(settings.withUnderscoredNames())
                .containsOnly(
                        entry("gatehouse.routes.my-notes.max-body", "2M"),
                        entry("gatehouse.routes.my-notes.upstream[0]", "http://notes"));
    }

    @Test
    void aSettingIsFoundInEverySource() {
        GivenSettings settings = given(
                Map.of("GATEHOUSE_XRPC_SEED_BANK_METHODS", "a"), Map.of("gatehouse.xrpc.seed-bank.collections", "b"));

        assertThat(settings.under("GATEHOUSE_XRPC_"))
                .containsOnly(
                        entry("GATEHOUSE_XRPC_SEED_BANK_METHODS", "a"),
                        entry("GATEHOUSE_XRPC_SEED_BANK_COLLECTIONS", "b"));
    }

    private static GivenSettings given(Map<String, String> variables, Map<String, String> properties) {
        return new GivenSettings(new SmallRyeConfigBuilder()
                .withSources(new EnvConfigSource(variables, 300), new PropertiesConfigSource(properties, "file", 250))
                .build());
    }
}
