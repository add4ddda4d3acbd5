package io.gatehouse.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientAddressesTest {

    private final ClientAddresses addresses = new ClientAddresses(Optional.of(List.of("10.0.0.0/8")));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            203.0.113.9 | 198.51.100.1                       | 203.0.113.9
            10.0.0.1    | 198.51.100.1                       | 198.51.100.1
            10.0.0.1    | 192.0.2.66, 198.51.100.1, 10.0.0.2 | 198.51.100.1
            10.0.0.1    | 198.51.100.1:4711                  | 198.51.100.1
            10.0.0.1    | [2001:db8::1]:4711                 | 2001:db8::1
            10.0.0.1    | 192.0.2.66, unknown                | 10.0.0.1
            """)
    void theHeaderIsBelievedOnlyAsFarBackAsOurProxiesWroteIt(String peer, String header, String client) {
        assertThat(addresses.behind(peer, List.of(header))).isEqualTo(client);
    }
}
