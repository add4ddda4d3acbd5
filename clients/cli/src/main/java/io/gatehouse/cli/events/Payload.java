package io.gatehouse.cli.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.cli.platform.CommandFailure;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** An event's data, from the command line or a file. It is checked, and sent as it was written. */
final class Payload {

    @Option(names = "--payload", paramLabel = "JSON", description = "The event's data.")
    String inline = "";

    @Option(names = "--file", paramLabel = "FILE", description = "A file that holds it, or - for standard input.")
    @Nullable
    Path file;

    String json() {
        String text = (file == null ? inline : decode(read(file))).strip();
        if (text.isEmpty()) {
            throw CommandFailure.usage("The payload is empty.");
        }
        try {
            new ObjectMapper()
                    .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(text);
            return text;
        } catch (JsonProcessingException malformed) {
            String where = malformed.getLocation() == null
                    ? ""
                    : " (" + malformed.getLocation().offsetDescription() + ")";
            throw CommandFailure.usage(
                    "The payload is not one JSON value" + where + ": " + malformed.getOriginalMessage());
        }
    }

    private static byte[] read(Path file) {
        try {
            return file.toString().equals("-") ? System.in.readAllBytes() : Files.readAllBytes(file);
        } catch (NoSuchFileException absent) {
            throw CommandFailure.usage("There is no file " + file + ".");
        } catch (IOException unreadable) {
            throw CommandFailure.usage("Could not read " + file + ": " + unreadable.getMessage());
        }
    }

    private static String decode(byte[] bytes) {
        try {
            return charsetOf(bytes)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString()
                    .replaceFirst("^\uFEFF", "");
        } catch (CharacterCodingException otherEncoding) {
            throw CommandFailure.usage("The payload is neither UTF-8 nor UTF-16. Save it as UTF-8.");
        }
    }

    /** By the byte-order mark or, since JSON starts with ASCII, by the place of the first zero. */
    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 2) {
            return UTF_8;
        }
        if (bytes[0] == 0 || bytes[0] == (byte) 0xFE) {
            return StandardCharsets.UTF_16BE;
        }
        return bytes[1] == 0 || bytes[0] == (byte) 0xFF ? StandardCharsets.UTF_16LE : UTF_8;
    }
}
