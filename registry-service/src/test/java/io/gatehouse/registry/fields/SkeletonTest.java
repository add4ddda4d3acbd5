package io.gatehouse.registry.fields;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SkeletonTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "mail room",
                "MAIL-ROOM",
                "Ma1l R00m",
                "MaiI Room",
                "Mail Roorn",
                "Маil Rооm",
                "Máil Röom",
                "Ｍail\u200B Room"
            })
    void namesThatPassForOneAnotherShareASkeleton(String imitation) {
        assertThat(Skeleton.of(imitation)).isEqualTo(Skeleton.of("Mail Room"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Mail Rooms", "Nail Room", "郵便室", "✉"})
    void otherNamesDoNot(String other) {
        assertThat(Skeleton.of(other)).isNotEqualTo(Skeleton.of("Mail Room"));
    }
}
