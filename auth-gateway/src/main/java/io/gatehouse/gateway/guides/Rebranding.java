package io.gatehouse.gateway.guides;

import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;

/** Rewrites a parsed page for one platform. Working on the tree keeps its name from being read as markup. */
final class Rebranding extends AbstractVisitor {
    private static final String LOCAL_NOTE = "On the local stack";

    private final Platform platform;

    Rebranding(Platform platform) {
        this.platform = platform;
    }

    @Override
    public void visit(Text text) {
        text.setLiteral(platform.prose(text.getLiteral()));
    }

    @Override
    public void visit(Code code) {
        code.setLiteral(platform.code(code.getLiteral()));
    }

    @Override
    public void visit(FencedCodeBlock block) {
        block.setLiteral(platform.code(block.getLiteral()));
    }

    @Override
    public void visit(Link link) {
        visitChildren(link);
        platform.link(link.getDestination()).ifPresentOrElse(link::setDestination, () -> leaveText(link));
    }

    @Override
    public void visit(Image image) {
        visitChildren(image);
        leaveText(image);
    }

    @Override
    public void visit(BlockQuote note) {
        if (Markdown.textOf(note).startsWith(LOCAL_NOTE)) {
            note.unlink();
        } else {
            visitChildren(note);
        }
    }

    private static void leaveText(Node node) {
        while (node.getFirstChild() != null) {
            node.insertBefore(node.getFirstChild());
        }
        node.unlink();
    }
}
