package io.gatehouse.webhook.delivery;

import io.gatehouse.common.secrets.Secret;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.util.Arrays;
import java.util.Base64;

/** Signs with a private key, so that the receiver has no secret to keep. */
record Ed25519Signer(Secret privateKey) implements Signer {

    static final String PREFIX = "whsk_";

    private static final String PUBLIC_PREFIX = "whpk_";
    private static final String ALGORITHM = "Ed25519";
    private static final int KEY_BYTES = 32;

    static SigningKey generate() {
        try {
            KeyPair pair = KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
            byte[] seed = ((EdECPrivateKey) pair.getPrivate()).getBytes().orElseThrow();
            // The X.509 form ends with the raw key: RFC 8410, section 4.
            byte[] x509 = pair.getPublic().getEncoded();
            byte[] point = Arrays.copyOfRange(x509, x509.length - KEY_BYTES, x509.length);
            return new SigningKey(new Secret(PREFIX + base64(seed)), PUBLIC_PREFIX + base64(point));
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    @Override
    public String sign(byte[] head, byte[] body) {
        byte[] seed = Base64.getDecoder().decode(privateKey.reveal().substring(PREFIX.length()));
        try {
            Signature signature = Signature.getInstance(ALGORITHM);
            signature.initSign(KeyFactory.getInstance(ALGORITHM)
                    .generatePrivate(new EdECPrivateKeySpec(NamedParameterSpec.ED25519, seed)));
            signature.update(head);
            signature.update(body);
            return "v1a," + base64(signature.sign());
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }
}
