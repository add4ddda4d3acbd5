package io.gatehouse.webhook.intake;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.CopyLease;
import io.gatehouse.common.apps.SnapshotEvents;
import io.gatehouse.common.apps.Watermark;
import io.gatehouse.common.async.Detached;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.events.DeadLetters;
import io.gatehouse.common.events.KafkaSender;
import io.gatehouse.common.events.Offsets;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.events.TopicEnd;
import io.gatehouse.common.events.TopicOffsets;
import io.gatehouse.common.events.TopicReader;
import io.gatehouse.common.keys.CompromisedLine;
import io.gatehouse.common.publishing.CloudEvents;
import io.gatehouse.common.publishing.Envelope;
import io.gatehouse.webhook.alerts.Alerts;
import io.gatehouse.webhook.apps.AppCopies;
import io.gatehouse.webhook.events.CurrentCopies;
import io.gatehouse.webhook.subscriptions.CompromisedKeys;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Brings the copies of apps and grants up to the end of the apps topic, when asked. It is in no consumer group: any
 * replica reads all that is new, so none waits for a rebalance, or for another that is stuck.
 */
@ApplicationScoped
class AppsTopic implements CurrentCopies {
    private static final String CONSUMER = "copies";

    /** For this long after a pass, a topic that still ends where it did needs no other. */
    private static final Duration TRUSTED = Duration.ofSeconds(1);

    /** The next pass begins early, so that no event waits for it. */
    private static final Duration RENEWED_AFTER = Duration.ofMillis(700);

    private final TopicOffsets offsets;
    private final SavedOffsets saved;
    private final Groups groups;
    private final CloudEvents cloudEvents;
    private final AppCopies copies;
    private final DeadLetters deadLetters;
    private final Codec codec;
    private final String topic;
    private final TopicReader reader;
    private final CompromisedKeys compromisedKeys;
    private final Alerts alerts;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> new Thread(task, "apps-topic"));

    /** The pass that has not begun yet, which all who ask meanwhile can share. */
    private @Nullable CompletableFuture<Void> nextPass;

    private volatile Pass lastPass = new Pass(System.nanoTime() - CopyLease.LENGTH.toNanos(), Offsets.START);

    private final AtomicReference<Pass> renewed = new AtomicReference<>();

    private record Pass(long began, Offsets end) {
        boolean isWithin(Duration time) {
            return System.nanoTime() - began < time.toNanos();
        }
    }

    AppsTopic(
            TopicOffsets offsets,
            SavedOffsets saved,
            Groups groups,
            TopicReader.Factory readers,
            CloudEvents cloudEvents,
            AppCopies copies,
            DeadLetters deadLetters,
            KafkaSender kafka,
            Codec codec,
            CompromisedKeys compromisedKeys,
            Alerts alerts) {
        this.offsets = offsets;
        this.saved = saved;
        this.groups = groups;
        this.cloudEvents = cloudEvents;
        this.copies = copies;
        this.deadLetters = deadLetters;
        this.codec = codec;
        this.topic = kafka.nameOf(Topic.APPS);
        this.reader = readers.open();
        this.compromisedKeys = compromisedKeys;
        this.alerts = alerts;
    }

    @Override
    public Uni<Void> caughtUp() {
        return Uni.createFrom().deferred(() -> {
            Pass last = lastPass;
            if (!last.isWithin(TRUSTED) || last.end().partitions() == 0) {
                return afterNextPass();
            }
            return offsets.latest(Topic.APPS, last.end().partitions())
                    .chain(end -> end.equals(last.end()) ? renewIfDue(last) : afterNextPass());
        });
    }

    @Override
    public Uni<Void> leased() {
        return Uni.createFrom()
                .deferred(() -> lastPass.isWithin(CopyLease.LENGTH)
                        ? Uni.createFrom().voidItem()
                        : afterNextPass()
                                .onFailure()
                                .transform(AppsTopic::unavailable)
                                .chain(this::leased));
    }

    @PreDestroy
    void stop() {
        thread.execute(reader::close);
        thread.shutdown();
    }

    private static Throwable unavailable(Throwable failure) {
        return Failures.explain(failure).status() == 503
                ? failure
                : ApiException.unavailable("The current record of apps and grants");
    }

    private Uni<Void> afterNextPass() {
        return Detached.join(nextPass());
    }

    @SuppressWarnings({"FutureReturnValueIgnored", "ReferenceEquality"}) // If it fails, the next is waited for.
    private Uni<Void> renewIfDue(Pass last) {
        if (!last.isWithin(RENEWED_AFTER) && renewed.getAndSet(last) != last) {
            nextPass();
        }
        return Uni.createFrom().voidItem();
    }

    private synchronized CompletableFuture<Void> nextPass() {
        if (nextPass == null) {
            nextPass = CompletableFuture.runAsync(this::pass, thread);
        }
        return nextPass;
    }

    private void pass() {
        synchronized (this) {
            nextPass = null;
        }
        long began = System.nanoTime();
        TopicEnd end = offsets.end(Topic.APPS).await().indefinitely();
        Offsets start = startOf(end).await().indefinitely();
        if (!end.offsets().reach(start)) {
            // Either another replica has read on meanwhile, or the brokers have lost records.
            start = start.within(offsets.end(Topic.APPS).await().indefinitely().offsets());
        }
        reader.read(topic, start, end.offsets(), batch -> {
            batch.records().forEach(record -> workFor(record).await().indefinitely());
            saved.save(CONSUMER, end.topicId(), batch.next()).await().indefinitely();
        });
        lastPass = new Pass(began, end.offsets());
    }

    /** Nothing is saved at first. What the platform group has committed has been copied, by any release. */
    private Uni<Offsets> startOf(TopicEnd end) {
        return saved.of(CONSUMER, end.topicId())
                .chain(found -> found.map(Uni.createFrom()::item)
                        .orElseGet(() -> offsets.committed(
                                        groups.platform,
                                        Topic.APPS,
                                        end.offsets().partitions())
                                .call(start -> saved.save(CONSUMER, end.topicId(), start))));
    }

    private Uni<Void> workFor(ConsumerRecord<byte[], byte[]> record) {
        Envelope event;
        try {
            event = cloudEvents.open(record.headers(), record.value());
        } catch (RuntimeException noCloudEvent) {
            // Intake reads the same record, and sets it aside.
            return Uni.createFrom().voidItem();
        }
        try {
            return changeIn(event)
                    .map(write -> deadLetters.ifRefused(record, write))
                    .orElseGet(Uni.createFrom()::voidItem);
        } catch (RuntimeException unusable) {
            return deadLetters.send(record, unusable);
        }
    }

    private Optional<Uni<Void>> changeIn(Envelope event) {
        if (CompromisedLine.TYPE.equals(event.attribute("type"))) {
            return Optional.of(actOn(codec.read(event.data(), CompromisedLine.class)));
        }
        Watermark watermark = Watermark.from(event::attribute);
        return SnapshotEvents.read(
                event.attribute("type"),
                event::data,
                codec,
                app -> copies.put(app, watermark),
                grant -> copies.put(grant, watermark));
    }

    /** Both steps are prepared here, so that a record which is not whole is set aside and holds up no other. */
    private Uni<Void> actOn(CompromisedLine line) {
        Uni<Void> pause = compromisedKeys.pauseWebhooksOf(line);
        return line.report() == null ? pause : pause.replaceWith(alerts.keyLeaked(line.appId(), line.report()));
    }
}
