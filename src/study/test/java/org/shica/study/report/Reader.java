package org.shica.study.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;

/** What a reader does with a page in the browser. Places are parts of an element's width and height. */
final class Reader implements AutoCloseable {
    private final Chromium browser;

    Reader(Path scratch) throws IOException {
        browser = new Chromium(scratch);
        try (InputStream in = Reader.class.getResourceAsStream("probe.js")) {
            String probe = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            browser.call("Page.addScriptToEvaluateOnNewDocument", "source", "{" + probe + "}");
        }
    }

    /** Returns the selector of the first chart with this caption. */
    static String chart(String caption) {
        return "[aria-label^='" + caption + "'] svg";
    }

    /** Opens a page in a window of this width, checks that all is drawn and nothing fetched, and returns its content. */
    JsonObject open(Path page, int width) throws IOException {
        assertThat(Files.readString(page)).doesNotContain("http:", "https:", "url(", "@import");
        resize(width);
        browser.load("Page.navigate", "url", page.toUri().toString());
        JsonObject found = evaluate("probe.inspect()").object("value");
        assertThat(found.strings("problems")).isEmpty();
        assertThat(found.strings("blank")).isEmpty();
        assertThat(found.integer("outward")).isZero();
        assertThat(found.string("text")).doesNotContain("NaN", "null", "undefined");
        return found;
    }

    /** Waits for the charts, then returns an object that has the expression's result under "value". */
    JsonObject evaluate(String expression) throws IOException {
        String settled = "probe.settled().then(() => " + expression + ")";
        JsonObject reply =
                browser.call("Runtime.evaluate", "expression", settled, "awaitPromise", true, "returnByValue", true);
        assertThat(reply.map().get("exceptionDetails")).as(expression).isNull();
        return reply.object("result");
    }

    List<String> texts(String selector) throws IOException {
        return evaluate("probe.textsOf(" + Json.text(selector) + ")").strings("value");
    }

    /** Returns the words and numbers in the first chart with this caption. */
    List<String> labels(String caption) throws IOException {
        String picture = "document.querySelector(" + Json.text(chart(caption)) + ")";
        return evaluate("[..." + picture + ".querySelectorAll('text')].map((text) => text.textContent)")
                .strings("value");
    }

    String markup(String selector) throws IOException {
        return evaluate("document.querySelector(" + Json.text(selector) + ").outerHTML")
                .string("value");
    }

    void choose(String selector, String value) throws IOException {
        evaluate("probe.choose(" + Json.text(selector) + "," + Json.text(value) + ")");
    }

    /** Returns the tooltip. */
    String hover(String selector, double across, double down) throws IOException {
        mouse("mouseMoved", boxOf(selector), across, down, 0);
        return String.join("", texts("[role=tooltip]:not([hidden])"));
    }

    void click(String selector, int times) throws IOException {
        JsonObject box = boxOf(selector);
        for (int count = 1; count <= times; count++) {
            mouse("mousePressed", box, 0.5, 0.5, count);
            mouse("mouseReleased", box, 0.5, 0.5, count);
        }
    }

    void drag(String selector, double from, double to) throws IOException {
        JsonObject box = boxOf(selector);
        mouse("mousePressed", box, from, 0.5, 1);
        mouse("mouseMoved", box, to, 0.5, 1);
        mouse("mouseReleased", box, to, 0.5, 1);
    }

    /** Clicks a button, and waits for the file that it saves. */
    Path save(String button, Path file) throws IOException, InterruptedException {
        browser.call(
                "Page.setDownloadBehavior",
                "behavior",
                "allow",
                "downloadPath",
                file.getParent().toString());
        click(button, 1);
        while (!Files.exists(file) || Files.size(file) == 0) {
            Thread.sleep(10);
        }
        return file;
    }

    void leaveAndComeBack() throws IOException {
        browser.load("Page.navigate", "url", "about:blank");
        // A script's own history.back() may lose its reply to the navigation.
        JsonObject history = browser.call("Page.getNavigationHistory");
        JsonObject previous = history.objects("entries").get((int) history.integer("currentIndex") - 1);
        browser.load("Page.navigateToHistoryEntry", "entryId", previous.integer("id"));
    }

    /** Prints the page, and returns what an expression gave as the printing began. */
    JsonObject print(String expression) throws IOException {
        evaluate("addEventListener('beforeprint', () => (probe.printed = " + expression + "))");
        browser.call("Page.printToPDF");
        return evaluate("probe.printed").object("value");
    }

    /** Lays the page out as for A4, and checks that it fits between the margins with no text under 9 pt. */
    void checkOnA4() throws IOException {
        String margin =
                "[...document.styleSheets[0].cssRules].find((rule) => rule instanceof CSSPageRule).style.marginLeft";
        double millimetres = 210 - 2 * evaluate("parseFloat(" + margin + ")").number("value");
        evaluate("dispatchEvent(new Event('beforeprint'))");
        browser.call("Emulation.setScrollbarsHidden", "hidden", true);
        resize((int) (millimetres / 25.4 * 96));
        browser.call("Emulation.setEmulatedMedia", "media", "print");
        JsonObject found = evaluate("probe.legibility()").object("value");
        browser.call("Emulation.setEmulatedMedia", "media", "");
        browser.call("Emulation.setScrollbarsHidden", "hidden", false);
        assertThat(found.number("points")).isGreaterThanOrEqualTo(9);
        assertThat(found.number("overflow")).isZero();
    }

    @Override
    public void close() throws IOException {
        browser.close();
    }

    private void resize(int width) throws IOException {
        browser.call(
                "Emulation.setDeviceMetricsOverride",
                "width",
                width,
                "height",
                900,
                "deviceScaleFactor",
                1,
                "mobile",
                false);
    }

    private JsonObject boxOf(String selector) throws IOException {
        return evaluate("probe.boxOf(" + Json.text(selector) + ")").object("value");
    }

    private void mouse(String type, JsonObject box, double across, double down, int clicks) throws IOException {
        double x = box.number("x") + across * box.number("width");
        double y = box.number("y") + down * box.number("height");
        String button = clicks > 0 ? "left" : "none";
        browser.call("Input.dispatchMouseEvent", "type", type, "x", x, "y", y, "button", button, "clickCount", clicks);
    }
}
