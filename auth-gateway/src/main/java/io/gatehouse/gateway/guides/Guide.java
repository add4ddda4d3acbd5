package io.gatehouse.gateway.guides;

import java.util.List;

/** A page of the manual, ready to show. */
public record Guide(String name, String title, List<Section> sections, String html) {
    static final String PATH = "/docs/guides";

    public record Section(String id, String title) {}

    static String pathOf(String name) {
        return PATH + "/" + name;
    }

    public String path() {
        return pathOf(name);
    }
}
