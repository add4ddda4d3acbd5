package io.gatehouse.common.outbound;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemKeyCertOptions;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A certificate in PEM, made for a test, with its keys. Any of them can issue another. */
record Issued(String name, KeyPair keys, String pem) {

    static Issued selfSigned(String name) throws Exception {
        KeyPair keys = newKeys();
        return new Issued(name, keys, "").sign(name, keys, -1, 1);
    }

    Issued issue(String subject) throws Exception {
        return issue(subject, -1, 1);
    }

    /** The days count from now. */
    Issued issue(String subject, int fromDay, int untilDay) throws Exception {
        return sign(subject, newKeys(), fromDay, untilDay);
    }

    HttpServerOptions server(Issued... intermediates) {
        String chain = pem + Stream.of(intermediates).map(Issued::pem).collect(Collectors.joining());
        return new HttpServerOptions()
                .setSsl(true)
                .setKeyCertOptions(new PemKeyCertOptions()
                        .setCertValue(Buffer.buffer(chain))
                        .setKeyValue(Buffer.buffer(
                                pem("PRIVATE KEY", keys.getPrivate().getEncoded()))));
    }

    private Issued sign(String subject, KeyPair own, int fromDay, int untilDay) throws Exception {
        byte[] der = new JcaX509v3CertificateBuilder(
                        new X500Name("CN=" + name),
                        BigInteger.ONE,
                        day(fromDay),
                        day(untilDay),
                        new X500Name("CN=" + subject),
                        own.getPublic())
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(true))
                .addExtension(
                        Extension.subjectAlternativeName,
                        false,
                        new GeneralNames(new GeneralName(GeneralName.dNSName, subject)))
                .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()))
                .getEncoded();
        return new Issued(subject, own, pem("CERTIFICATE", der));
    }

    private static Date day(int fromNow) {
        return Date.from(Instant.now().plus(Duration.ofDays(fromNow)));
    }

    private static KeyPair newKeys() throws GeneralSecurityException {
        return KeyPairGenerator.getInstance("EC").generateKeyPair();
    }

    private static String pem(String label, byte[] der) {
        return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(der), label);
    }
}
