package io.gatehouse.social.bootstrap;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.social.communities.CommunityType;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An account to make a community of. The last three fields are for operators. */
public record NewCommunity(
        @Schema(description = "The DID or handle of the community's own account.") @NotBlank
        String did,

        @Schema(description = "An app password of that account. It is stored encrypted, to write its records.") @NotNull
        Secret appPassword,

        @Schema(description = "The name that people see, in at most 64 characters. An existing profile is kept.")
        @NotBlank
        String displayName,

        @Schema(description = "What the community is for, in at most 512 characters.") @Nullable
        String description,

        @Schema(description = "Anyone can join an `open` one. In an `admin-approved` one, they ask and wait.") @NotNull
        CommunityType type,

        @Schema(description = "For operators: the handle or DID of its Owner. Default: the caller.") @Nullable
        String owner,

        @Schema(description = "For operators: also writes the records that an atBB forum reads.") @Nullable
        ForumLexicon lexicon,

        @Schema(description = "For operators: where to sign in, in place of the PDS that the DID document names.")
        @Nullable
        String pdsUrl) {

    public enum ForumLexicon {
        @JsonProperty("atbb")
        ATBB
    }

    boolean needsOperator() {
        return owner != null || lexicon != null || pdsUrl != null;
    }
}
