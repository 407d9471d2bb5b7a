package otasim.delta.image.container;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import otasim.delta.InvalidInputException;
import otasim.delta.text.TextDecoding;

/** Parses XML. A DOCTYPE is refused, so no entity is ever expanded or fetched. */
public final class XmlParser {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_NODES = 200_000;
    private static final Pattern LATIN_1 = Pattern.compile("(?i)<\\?xml[^>]*encoding=.(?:iso-8859-1|windows-1252)");

    private final String name;
    private final XMLStreamReader in;
    private final String wantedPart;
    private int nodes;

    private XmlParser(String name, XMLStreamReader in, String wantedPart) {
        this.name = name;
        this.in = in;
        this.wantedPart = wantedPart;
    }

    /** Returns the root with only its children named {@code wantedPart}, so that the others take no memory. */
    public static XmlElement parse(String name, byte[] content, String wantedPart) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // Files often use the xsi prefix without declaring it.
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        try {
            return new XmlParser(name, factory.createXMLStreamReader(decode(content)), wantedPart).readDocument();
        } catch (XMLStreamException | IOException e) {
            String problem = String.valueOf(e.getMessage())
                    .replaceFirst("(?s)ParseError at \\[row,col]:\\[(\\d+),.*?Message: ", "line $1: ");
            throw new InvalidInputException(
                    name + ": the XML is damaged or truncated: " + problem + " Export or copy the file again", e);
        }
    }

    /** Decodes as other text files are, since editors change the encoding and leave the declaration as it was. */
    private static Reader decode(byte[] content) throws IOException {
        String opening = new String(content, 0, Math.min(content.length, 128), StandardCharsets.ISO_8859_1);
        Charset charset =
                LATIN_1.matcher(opening).lookingAt() ? StandardCharsets.ISO_8859_1 : TextDecoding.charsetOf(content);
        PushbackReader reader = new PushbackReader(new InputStreamReader(new ByteArrayInputStream(content), charset));
        int first = reader.read();
        while (first == '\uFEFF' || Character.isWhitespace(first)) {
            first = reader.read();
        }
        reader.unread(first);
        return reader;
    }

    private XmlElement readDocument() throws XMLStreamException {
        for (int event = in.next(); event != XMLStreamConstants.START_ELEMENT; event = in.next()) {
            if (event == XMLStreamConstants.DTD) {
                throw failure("a DOCTYPE is not read, because its entities could name other files. Delete it");
            }
        }
        XmlElement root = readElement(1, true);
        // Reading on shows a second document that was joined to the first.
        while (in.hasNext()) {
            in.next();
        }
        return root;
    }

    private XmlElement readElement(int depth, boolean isKept) throws XMLStreamException {
        nodes += isKept ? 1 + in.getAttributeCount() : 0;
        if (depth > MAX_DEPTH || nodes > MAX_NODES) {
            throw failure(String.format(
                    Locale.ROOT,
                    "the XML is over the limit of %d levels and %,d elements and attributes. Export one ECU's data",
                    MAX_DEPTH,
                    MAX_NODES));
        }
        String elementName = withoutPrefix(in.getLocalName());
        Map<String, String> attributes = new HashMap<>();
        for (int i = 0; i < in.getAttributeCount(); i++) {
            attributes.put(
                    withoutPrefix(in.getAttributeLocalName(i)),
                    in.getAttributeValue(i).strip());
        }
        StringBuilder text = new StringBuilder();
        List<XmlElement> children = new ArrayList<>();
        for (int event = in.next(); event != XMLStreamConstants.END_ELEMENT; event = in.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                boolean keepsChild =
                        depth == 1 ? withoutPrefix(in.getLocalName()).equals(wantedPart) : isKept;
                XmlElement child = readElement(depth + 1, keepsChild);
                if (keepsChild) {
                    children.add(child);
                }
            } else if (isKept && (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)) {
                text.append(in.getTextCharacters(), in.getTextStart(), in.getTextLength());
            }
        }
        return new XmlElement(elementName, attributes, text.toString().strip(), children);
    }

    private static String withoutPrefix(String qualifiedName) {
        return qualifiedName.substring(qualifiedName.indexOf(':') + 1);
    }

    private InvalidInputException failure(String message) {
        return new InvalidInputException(name + ": line " + in.getLocation().getLineNumber() + ": " + message);
    }
}
