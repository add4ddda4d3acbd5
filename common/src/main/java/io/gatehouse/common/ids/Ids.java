package io.gatehouse.common.ids;

import com.fasterxml.uuid.Generators;
import com.fasterxml.uuid.NoArgGenerator;
import java.util.UUID;

public final class Ids {

    private static final NoArgGenerator TIME_ORDERED = Generators.timeBasedEpochGenerator();

    private Ids() {}

    /** A UUIDv7. It sorts by time, so indexes grow at one end and the id alone serves as a cursor. It is no secret. */
    public static UUID next() {
        return TIME_ORDERED.generate();
    }
}
