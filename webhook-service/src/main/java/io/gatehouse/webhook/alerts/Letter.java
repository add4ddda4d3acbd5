package io.gatehouse.webhook.alerts;

/** The words of a mail, in plain text. */
record Letter(String subject, String body) {

    Letter withPostscript(String text) {
        return new Letter(subject, body + "\n" + text + "\n");
    }
}
