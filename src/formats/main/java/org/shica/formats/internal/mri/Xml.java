package org.shica.formats.internal.mri;

import java.io.IOException;
import java.io.InputStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.shica.formats.internal.io.Failures;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** XML that never reaches outside its file: GIFTI names a DTD on the web, which must not be fetched. */
final class Xml {
    private Xml() {}

    static void parse(String file, String format, InputStream in, DefaultHandler handler) {
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
            factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
            factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
            factory.newSAXParser().parse(in, handler);
        } catch (SAXException | IOException | IllegalArgumentException e) {
            throw Failures.unparsable(file, format, e);
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("The JDK's XML parser lacks a standard feature.", e);
        }
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
