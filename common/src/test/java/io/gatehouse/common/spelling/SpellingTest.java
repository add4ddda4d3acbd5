package io.gatehouse.common.spelling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingTest {

    private static final List<String> KNOWN =
            List.of("id", "name", "type", "active", "scopes", "capabilities", "excludeApps", "graceSeconds");

    @ParameterizedTest
    @ValueSource(strings = {"excludeapps", "exclude_apps", "EXCLUDE-APPS", "Exclude Apps", "exclude.apps"})
    void caseAndSeparatorsMakeNoOtherName(String given) {
        assertThat(Spelling.same(given, KNOWN)).contains("excludeApps");
    }

    @ParameterizedTest
    @CsvSource({
        "scope, scopes",
        "capability, capabilities",
        "ids, id",
        "is_active, active",
        "nmae, name",
        "excludedApps, excludeApps",
        "exclude_app, excludeApps",
        "graceSecnds, graceSeconds",
        "grceSecnds, graceSeconds"
    })
    void aNearMissLeadsToTheNameThatWasMeant(String given, String meant) {
        assertThat(Spelling.same(given, KNOWN)).isEmpty();
        assertThat(Spelling.nearMiss(given, KNOWN)).contains(meant);
    }

    @ParameterizedTest
    @ValueSource(strings = {"date", "time", "did", "status", "createdAt", "_", "", "名前"})
    void anotherWordIsNoNearMiss(String given) {
        assertThat(Spelling.nearMiss(given, KNOWN)).isEmpty();
    }
}
