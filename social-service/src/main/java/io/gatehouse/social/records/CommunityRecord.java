package io.gatehouse.social.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A record that a member wrote into a community's repository. */
public record CommunityRecord(
        @Schema(description = "Its `at://` address, in the community's repository.")
        String uri,

        @Schema(description = "The hash of its content, which changes when it is replaced.")
        String cid,

        @Schema(description = "The NSID of its collection, such as `com.example.forum.post`.")
        String collection,

        @Schema(description = "Its key within the collection.")
        String rkey,

        @Schema(description = "The DID of the member who first wrote it. The community's own if another client did.")
        String userDid,

        @Schema(description = "Its content, with `$type`.") ObjectNode value) {}
