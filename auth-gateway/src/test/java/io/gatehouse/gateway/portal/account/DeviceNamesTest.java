package io.gatehouse.gateway.portal.account;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceNamesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Mozilla/5.0 (Windows NT 10.0) Chrome/140.0 Safari/537.36 Edg/140.0          | Edge on Windows
            Mozilla/5.0 (Linux; Android 15) Chrome/140.0 Mobile Safari/537.36           | Chrome on Android
            Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Mobile Safari/604.1  | Safari on iPhone
            curl/8.5.0                                                                  | curl/8.5.0
            ''                                                                          | Unknown device
            """)
    void namesTheBrowserAndItsSystem(String agent, String name) {
        assertThat(DeviceNames.of(agent)).isEqualTo(name);
    }
}
