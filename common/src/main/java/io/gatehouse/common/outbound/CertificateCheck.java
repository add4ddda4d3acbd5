package io.gatehouse.common.outbound;

import io.gatehouse.common.errors.Failures;
import io.vertx.core.net.TrustOptions;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertPathBuilderException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** The JDK's check of a server's certificate, with the operator's CAs added. A refusal says how to mend it. */
public final class CertificateCheck extends X509ExtendedTrustManager {

    private final X509ExtendedTrustManager jdk;

    /** Its message is for the server's owner. */
    static final class Refusal extends CertificateException {
        private Refusal(String sentence, CertificateException cause) {
            super(sentence, cause);
        }
    }

    CertificateCheck(List<Certificate> ownAuthorities) {
        try {
            this.jdk = ownAuthorities.isEmpty() ? checkAgainst(null) : checkAgainst(withPublicOnes(ownAuthorities));
        } catch (GeneralSecurityException | IOException broken) {
            throw new IllegalStateException("The JDK's trust store cannot be used.", broken);
        }
    }

    public static TrustOptions trusting(OutboundSettings settings) {
        return TrustOptions.wrap(new CertificateCheck(
                settings.caFile().map(CertificateCheck::read).orElse(List.of())));
    }

    /** Throws an {@link IllegalArgumentException} whose message continues the setting's name. */
    static List<Certificate> read(String pemFile) {
        try (InputStream pem = Files.newInputStream(Path.of(pemFile))) {
            List<Certificate> found =
                    List.copyOf(CertificateFactory.getInstance("X.509").generateCertificates(pem));
            if (found.isEmpty()) {
                throw new CertificateException("it is empty");
            }
            return found;
        } catch (IOException | CertificateException unreadable) {
            throw new IllegalArgumentException("must name a file of PEM certificates: " + unreadable, unreadable);
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine) throws CertificateException {
        try {
            jdk.checkServerTrusted(chain, type, engine);
        } catch (CertificateException refused) {
            throw new Refusal(faultOf(chain, refused, engine.getPeerHost()), refused);
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket) throws CertificateException {
        jdk.checkServerTrusted(chain, type, socket);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
        jdk.checkServerTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine) throws CertificateException {
        jdk.checkClientTrusted(chain, type, engine);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket) throws CertificateException {
        jdk.checkClientTrusted(chain, type, socket);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
        jdk.checkClientTrusted(chain, type);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return jdk.getAcceptedIssuers();
    }

    private static String faultOf(X509Certificate[] chain, CertificateException refused, String host) {
        // The JDK checks the name last, and tells that fault from the others only by its words.
        if (String.valueOf(refused.getMessage()).matches("No (subject alternative|name matching).*")) {
            return "The certificate is not for " + host + ".";
        }
        if (host.contains("_")) {
            return "TLS does not allow an underscore in a host name.";
        }
        Instant now = Instant.now();
        for (X509Certificate certificate : chain) {
            String which = certificate.equals(chain[0]) ? "The certificate" : "A CA's certificate in the chain";
            if (certificate.getNotAfter().toInstant().isBefore(now)) {
                return which + " expired at " + certificate.getNotAfter().toInstant() + ".";
            }
            if (certificate.getNotBefore().toInstant().isAfter(now)) {
                return which + " is not valid until "
                        + certificate.getNotBefore().toInstant() + ".";
            }
        }
        if (Failures.causes(refused).noneMatch(CertPathBuilderException.class::isInstance)) {
            return "The certificate has a weak key or signature, or was not issued for a TLS server.";
        }
        if (chain.length > 1) {
            return "The certificate's chain leads to no CA that this platform trusts.";
        }
        return chain[0].getIssuerX500Principal().equals(chain[0].getSubjectX500Principal())
                ? "The certificate is self-signed."
                : "The certificate came alone, and its issuer is not known. Send the intermediate certificates with it.";
    }

    private static KeyStore withPublicOnes(List<Certificate> own) throws GeneralSecurityException, IOException {
        List<Certificate> all = new ArrayList<>(own);
        all.addAll(List.of(checkAgainst(null).getAcceptedIssuers()));
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (Certificate authority : all) {
            store.setCertificateEntry("ca-" + store.size(), authority);
        }
        return store;
    }

    /** Null stands for the JDK's own CAs. */
    private static X509ExtendedTrustManager checkAgainst(@Nullable KeyStore authorities)
            throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(authorities);
        return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
    }
}
