package io.gatehouse.common.stores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class NamedSqlTest {
    private static final NamedSql STATEMENT = NamedSql.of("SELECT #{app}::text, '{}', #{limit} WHERE id = #{app}");

    @Test
    void eachNameIsOneParameterInWhateverOrderItIsGiven() {
        NamedSql bound = STATEMENT.with("limit", null).with("app", "notes");

        assertThat(bound.text()).isEqualTo("SELECT $1::text, '{}', $2 WHERE id = $1");
        assertThat(bound.arguments()).containsExactly("notes", null);
    }

    @Test
    void aMisspeltNameIsAnError() {
        assertThatThrownBy(() -> STATEMENT.with("apps", "notes")).hasMessageContaining("no parameter apps");
    }

    @Test
    void oneCallersValueDoesNotStandInForAnothers() {
        STATEMENT.with("limit", 1);

        assertThatThrownBy(STATEMENT.with("app", "notes")::arguments).hasMessageContaining("limit has no value");
    }
}
