package io.gatehouse.gateway.guides;

import static io.gatehouse.gateway.guides.Markdown.childrenOf;
import static io.gatehouse.gateway.guides.Markdown.textOf;

import java.util.Map;
import java.util.Set;
import org.commonmark.ext.gfm.tables.TableCell;
import org.commonmark.node.Node;
import org.commonmark.renderer.NodeRenderer;
import org.commonmark.renderer.html.HtmlNodeRendererContext;
import org.commonmark.renderer.html.HtmlWriter;

/** Gives each cell its column's heading, which the portal's style shows on a phone, where a row becomes a card. */
record LabelledCells(HtmlNodeRendererContext context) implements NodeRenderer {

    @Override
    public Set<Class<? extends Node>> getNodeTypes() {
        return Set.of(TableCell.class);
    }

    @Override
    public void render(Node node) {
        TableCell cell = (TableCell) node;
        String heading = headingOf(cell);
        // A screen reader would announce an empty heading with every cell below it.
        String tag = cell.isHeader() && !heading.isEmpty() ? "th" : "td";
        HtmlWriter html = context.getWriter();
        html.tag(tag, cell.isHeader() ? Map.of() : Map.of("data-label", heading));
        childrenOf(cell).forEach(context::render);
        html.tag("/" + tag);
    }

    private static String headingOf(TableCell cell) {
        Node row = cell.getParent();
        Node table = row.getParent().getParent();
        Node headings = table.getFirstChild().getFirstChild();
        int column = childrenOf(row).toList().indexOf(cell);
        return textOf(childrenOf(headings).toList().get(column));
    }
}
