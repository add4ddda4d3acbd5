package io.gatehouse.system.support;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** A real SMTP server on loopback, where {@code stack.env} has the shared stack send its mail. */
public final class Mailbox implements AutoCloseable {

    public record Mail(String from, String to, String subject, String text) {

        /** The first link in it. */
        public String link() {
            return text.lines()
                    .filter(line -> line.startsWith("http"))
                    .findFirst()
                    .orElseThrow();
        }

        public String token() {
            return link().replaceFirst(".*token=", "");
        }
    }

    private final GreenMail server =
            new GreenMail(new ServerSetup(Stack.shared().port(73), "127.0.0.1", "smtp"));

    public Mailbox() {
        server.setUser("alerts@gatehouse.example", "gatehouse", "password-of-the-tests-mailbox");
        server.start();
    }

    public static String uniqueAddress() {
        return "ops-" + UUID.randomUUID() + "@example.com";
    }

    /** All so far, oldest first. */
    public List<Mail> to(String address) {
        return Stream.of(server.getReceivedMessages())
                .map(Mailbox::read)
                .filter(mail -> mail.to().equals(address))
                .toList();
    }

    /** Waits for this address's mail of this number, counting from 1. */
    public Mail await(String address, int number) {
        return Awaitility.await("mail " + number + " to " + address)
                .until(() -> to(address), all -> all.size() >= number)
                .get(number - 1);
    }

    @Override
    public void close() {
        server.stop();
    }

    private static Mail read(MimeMessage message) {
        try {
            return new Mail(message.getHeader("From", ","), message.getHeader("To", ","), message.getSubject(), (String)
                    message.getContent());
        } catch (MessagingException | IOException e) {
            throw new IllegalStateException(e);
        }
    }
}
