package io.gatehouse.common.events;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "outbox")
class OutboxEntry {

    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    @Nullable
    Long position;

    @Enumerated(EnumType.STRING)
    Topic topic;

    String recordKey;
    byte[] event;

    OutboxEntry() {}

    OutboxEntry(Topic topic, String recordKey, byte[] event) {
        this.topic = topic;
        this.recordKey = recordKey;
        this.event = event;
    }
}
