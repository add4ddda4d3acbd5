package io.gatehouse.common.errors;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.pgclient.PgException;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class FailuresTest {

    @Test
    void aDatabaseThatIsGoingDownIsAnOutageThroughEitherClient() {
        var direct = new PgException("terminating connection", "FATAL", "57P01", null);
        var throughHibernate = new RuntimeException(new SQLException("terminating connection", "57P01"));

        assertThat(Failures.explain(direct).status()).isEqualTo(503);
        assertThat(Failures.explain(throughHibernate).status()).isEqualTo(503);
    }

    @Test
    void ourOwnMistakeIsNotPassedOffAsAnOutageAndIsNotDescribed() {
        ApiException explained = Failures.explain(new SQLException("column \"secret\" does not exist", "42703"));

        assertThat(explained.status()).isEqualTo(500);
        assertThat(Failures.explain(new PgException("no such column", "ERROR", "42703", null))
                        .status())
                .isEqualTo(500);
        assertThat(explained.sentence()).doesNotContain("secret");
    }

    @Test
    void aConstraintIsKnownByItsWholeName() {
        var failure = new RuntimeException(new SQLException("violates unique constraint \"apps_pkey\"", "23505"));

        assertThat(Failures.violates(failure, "apps_pkey")).isTrue();
        assertThat(Failures.violates(failure, "apps")).isFalse();
    }
}
