package io.gatehouse.gateway.guides;

import java.util.Map;
import java.util.Set;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Node;
import org.commonmark.renderer.NodeRenderer;
import org.commonmark.renderer.html.CoreHtmlNodeRenderer;
import org.commonmark.renderer.html.HtmlNodeRendererContext;
import org.commonmark.renderer.html.HtmlWriter;

/** Gives each block of code the portal's Copy button. */
record CopyableCode(HtmlNodeRendererContext context) implements NodeRenderer {

    @Override
    public Set<Class<? extends Node>> getNodeTypes() {
        return Set.of(FencedCodeBlock.class);
    }

    @Override
    public void render(Node block) {
        HtmlWriter html = context.getWriter();
        html.tag("div", Map.of("class", "copyable"));
        new CoreHtmlNodeRenderer(context).render(block);
        html.raw("<button type=\"button\" class=\"button small\" data-copies>Copy</button>");
        html.tag("/div");
    }
}
