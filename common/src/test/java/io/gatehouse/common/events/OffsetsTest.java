package io.gatehouse.common.events;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class OffsetsTest {
    @Test
    void aPartitionThatWasAddedIsReadFromItsStart() {
        assertThat(of(5, 7).reach(of(5, 7))).isTrue();
        assertThat(of(5, 7).reach(of(5, 7, 1))).isFalse();
        assertThat(of(5, 9).distanceTo(of(6, 7, 2))).isEqualTo(3);
    }

    @Test
    void aPartitionThatHasLostRecordsStartsOver() {
        assertThat(of(5, 7, 9).within(of(5, 6, 10))).isEqualTo(of(5, 0, 9));
    }

    private static Offsets of(long... offsets) {
        return Offsets.of(offsets.length, partition -> offsets[partition]);
    }
}
