package io.gatehouse.gateway.guides;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.ext.heading.anchor.HeadingAnchorExtension;
import org.commonmark.ext.heading.anchor.IdGenerator;
import org.commonmark.node.Code;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;

/** Renders the manual's Markdown, with the tables and the anchors that GitHub gives it. */
final class Markdown {
    private static final List<Extension> EXTENSIONS =
            List.of(TablesExtension.create(), HeadingAnchorExtension.create());
    private static final Parser PARSER = Parser.builder().extensions(EXTENSIONS).build();
    private static final HtmlRenderer HTML = HtmlRenderer.builder()
            .nodeRendererFactory(CopyableCode::new)
            .nodeRendererFactory(LabelledCells::new)
            .extensions(EXTENSIONS)
            .escapeHtml(true)
            .build();

    private Markdown() {}

    static Guide render(String name, String source, Platform platform) {
        Node page = PARSER.parse(source);
        page.accept(new Rebranding(platform));
        if (!(page.getFirstChild() instanceof Heading title) || title.getLevel() != 1) {
            throw new IllegalArgumentException("docs/" + name + ".md must begin with its title");
        }
        return new Guide(name, textOf(title), sectionsOf(page), HTML.render(page));
    }

    static String textOf(Node node) {
        if (node instanceof Text text) {
            return text.getLiteral();
        }
        return node instanceof Code code
                ? code.getLiteral()
                : childrenOf(node).map(Markdown::textOf).collect(joining());
    }

    static Stream<Node> childrenOf(Node parent) {
        return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNext);
    }

    /** Headings of every level take an id, because a repeated one is numbered. */
    private static List<Guide.Section> sectionsOf(Node page) {
        IdGenerator ids = IdGenerator.builder().build();
        List<Guide.Section> sections = new ArrayList<>();
        for (Node block : childrenOf(page).toList()) {
            if (block instanceof Heading heading) {
                String id = ids.generateId(textOf(heading));
                if (heading.getLevel() == 2) {
                    sections.add(new Guide.Section(id, textOf(heading)));
                }
            }
        }
        return List.copyOf(sections);
    }
}
