package io.gatehouse.social.portability;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.profiles.OwnProfiles;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.smallrye.mutiny.unchecked.Unchecked;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.Semaphore;

/** Restores an export, all or nothing. It blocks, and so belongs on a worker thread. */
@Singleton
class Import {
    /** Each takes a connection and some memory for a while. */
    private final Semaphore slots = new Semaphore(2);

    private final OwnProfiles profiles;
    private final Restoration.Stores stores;
    private final ObjectMapper mapper;
    private final Clock clock;

    Import(OwnProfiles profiles, Restoration.Stores stores, ObjectMapper mapper, Clock clock) {
        this.profiles = profiles;
        this.stores = stores;
        this.mapper = mapper;
        this.clock = clock;
    }

    /** The upload goes to a file first, so that a slow client holds no transaction open. */
    Imported run(Actor actor, InputStream upload, FieldNames names) throws IOException {
        Path file = Files.createTempFile("gatehouse-import", ".json");
        try {
            try (OutputStream spool = Files.newOutputStream(file)) {
                upload.transferTo(spool);
            }
            return restore(actor, file, names);
        } finally {
            Files.delete(file);
        }
    }

    private Imported restore(Actor actor, Path file, FieldNames names) {
        if (!slots.tryAcquire()) {
            throw ApiException.unavailable(
                    "busy", "Other imports are under way. Try again shortly.", Duration.ofSeconds(5));
        }
        try {
            return profiles.changing(
                            actor,
                            (transaction, own) -> Uni.createFrom()
                                    .item(Unchecked.supplier(() -> read(
                                            file,
                                            names,
                                            new Restoration(stores, transaction, own.id(), clock.instant()))))
                                    .runSubscriptionOn(Infrastructure.getDefaultWorkerPool()))
                    .await()
                    .indefinitely();
        } finally {
            slots.release();
        }
    }

    private Imported read(Path file, FieldNames names, Restoration restoration) throws IOException {
        try (InputStream content = Files.newInputStream(file)) {
            ExportFile.read(mapper, content, names, restoration);
            return restoration.finish();
        }
    }
}
