package io.gatehouse.registry.team;

import io.gatehouse.common.api.Codec;
import jakarta.inject.Singleton;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Converter;
import org.jspecify.annotations.Nullable;

/** A team is stored in its app's row, as JSON, so that the app's lock and version cover it. */
@Converter(autoApply = true)
@Singleton
public class TeamColumn implements AttributeConverter<Team, String> {

    private final Codec codec;

    TeamColumn(Codec codec) {
        this.codec = codec;
    }

    @Override
    public @Nullable String convertToDatabaseColumn(@Nullable Team team) {
        return team == null ? null : codec.text(team);
    }

    @Override
    public @Nullable Team convertToEntityAttribute(@Nullable String text) {
        return text == null ? null : codec.read(text, Team.class);
    }
}
