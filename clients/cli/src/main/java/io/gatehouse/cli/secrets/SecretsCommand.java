package io.gatehouse.cli.secrets;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import java.security.SecureRandom;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.HexFormat;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
        name = "secrets",
        description = {
            "Prints new secrets for a production deployment, as NAME=value lines.",
            "They suit a shell, an env file and kubectl's --from-env-file. Nothing is saved or sent."
        })
public final class SecretsCommand implements Callable<Integer> {
    private final SecureRandom random = new SecureRandom();

    @Override
    public Integer call() throws JOSEException {
        String keyId = newKeyId();
        print("OPERATOR_KEY", hex(32));
        print("GATEWAY_CLIENT_SECRET", hex(32));
        print("REGISTRY_CLIENT_SECRET", hex(32));
        print("ENCRYPTION_KEYS", keyId + ":" + Base64.getEncoder().encodeToString(bytes(32)));
        print(
                "ATPROTO_CLIENT_KEYS",
                keyId + ":"
                        + Base64URL.encode(
                                new ECKeyGenerator(Curve.P_256).generate().toJSONString()));
        if (System.out.checkError()) {
            System.err.println("The secrets could not be written.");
            return 1;
        }
        return 0;
    }

    /** The date tells which key of a ring is the old one, and the rest keeps two of one day apart. */
    private String newKeyId() {
        return LocalDate.now(ZoneOffset.UTC).format(DateTimeFormatter.BASIC_ISO_DATE) + "-" + hex(3);
    }

    private String hex(int count) {
        return HexFormat.of().formatHex(bytes(count));
    }

    private byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }

    private static void print(String name, String value) {
        System.out.println("GATEHOUSE_" + name + "=" + value);
    }
}
