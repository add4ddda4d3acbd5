package io.gatehouse.social.records;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** A record that a member wrote into a community's repository. */
public record CommunityRecord(
        String uri, String cid, String collection, String rkey, String userDid, ObjectNode value) {}
