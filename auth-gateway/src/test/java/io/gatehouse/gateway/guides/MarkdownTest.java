package io.gatehouse.gateway.guides;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gatehouse.gateway.guides.Guide.Section;
import java.util.List;
import org.junit.jupiter.api.Test;

class MarkdownTest {
    private static final Platform GARDEN =
            new Platform("*Leeks* & <b>$1", "https://garden.example", List.of("webhooks"));

    @Test
    void thePlatformsNameIsTextAndLeavesCodeAlone() {
        assertThat(html("Gatehouse's client throws `GatehouseError` at `Gatehouse`."))
                .contains(
                        "*Leeks* &amp; &lt;b&gt;$1's client", "<code>GatehouseError</code>", "<code>Gatehouse</code>");
    }

    @Test
    void commandsAndLinksGetThePlatformsUrl() {
        assertThat(html("""
                        [Register](http://127.0.0.1:3000/portal/register) at `$GATEHOUSE_URL`.

                        ```sh
                        curl "$GATEHOUSE_URL/api" $GATEHOUSE_URLS http://127.0.0.1:30001
                        ```"""))
                .contains(
                        "href=\"https://garden.example/portal/register\"",
                        "<code>https://garden.example</code>",
                        "curl &quot;https://garden.example/api&quot; $GATEHOUSE_URLS http://127.0.0.1:30001");
    }

    @Test
    void aLinkToWhatIsNotServedLeavesItsText() {
        assertThat(html("[a](webhooks.md#order) [b](#c) [`d` e](chart.md#f) [g](../pom.xml) ![h](portal.png)"))
                .contains(
                        "<p><a href=\"/docs/guides/webhooks#order\">a</a> <a href=\"#c\">b</a> <code>d</code> e g h</p>");
    }

    @Test
    void onlyANoteOnTheLocalStackIsLeftOut() {
        assertThat(html("> On the local stack, be alice.\n\nThen:\n\n> Mind the gap."))
                .contains("Mind the gap.")
                .doesNotContain("alice");
    }

    @Test
    void sectionsLeadToTheirHeadings() {
        Guide guide = Markdown.render("page", "# Title\n### Rules\n## 1. What `data` holds\n## Rules", GARDEN);

        assertThat(guide.title()).isEqualTo("Title");
        assertThat(guide.sections())
                .containsExactly(
                        new Section("1-what-data-holds", "1. What data holds"), new Section("rules-1", "Rules"))
                .allSatisfy(section -> assertThat(guide.html()).contains("<h2 id=\"" + section.id() + "\">"));
    }

    @Test
    void aCellKnowsItsHeadingAndNoHeadingIsEmpty() {
        assertThat(html("| Field | |\n|---|---|\n| `url` | Where |"))
                .contains("<th>Field</th><td></td>", "<td data-label=\"Field\"><code>url</code></td>");
    }

    @Test
    void markupInTheSourceIsShownAsText() {
        assertThat(html("Send <appId>.")).contains("Send &lt;appId&gt;.");
    }

    @Test
    void aPageNeedsATitle() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Markdown.render("page", "## Rules", GARDEN))
                .withMessageContaining("docs/page.md");
    }

    private static String html(String body) {
        return Markdown.render("page", "# Title\n\n" + body, GARDEN).html();
    }
}
