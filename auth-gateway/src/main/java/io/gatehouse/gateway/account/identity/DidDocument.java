package io.gatehouse.gateway.account.identity;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.errors.ApiException;
import org.jspecify.annotations.Nullable;

/**
 * What sign-in needs of a DID document.
 *
 * @param claimedHandle only the account's own word, until the handle is seen to point back
 */
public record DidDocument(Did did, @Nullable Handle claimedHandle, Origin pds) {
    private static final String AT = "at://";

    static DidDocument read(Did did, JsonNode document) {
        if (!did.value().equals(document.path("id").textValue())) {
            throw invalid(did, "is not JSON with that DID as its id");
        }
        return new DidDocument(did, handleIn(document), pdsIn(document, did));
    }

    private static @Nullable Handle handleIn(JsonNode document) {
        return document.path("alsoKnownAs")
                .valueStream()
                .map(JsonNode::asText)
                .filter(name -> name.startsWith(AT))
                .flatMap(name -> Handle.parse(name.substring(AT.length())).stream())
                .findFirst()
                .orElse(null);
    }

    private static Origin pdsIn(JsonNode document, Did did) {
        JsonNode service = document.path("service")
                .valueStream()
                .filter(entry -> entry.path("id").asText().endsWith("#atproto_pds"))
                .filter(entry -> entry.path("type").asText().equals("AtprotoPersonalDataServer"))
                .findFirst()
                .orElseThrow(() -> invalid(did, "names no PDS"));
        return Origin.parse(service.path("serviceEndpoint").asText())
                .orElseThrow(() -> invalid(did, "must name its PDS by scheme, host and port alone"));
    }

    private static ApiException invalid(Did did, String complaint) {
        return ApiException.badRequest("invalid_did_document", "The document of " + did + " " + complaint + ".");
    }
}
