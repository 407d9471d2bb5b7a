package otasim.report.export;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import otasim.report.ExplanationReport;
import otasim.report.document.Document;
import otasim.report.text.TextLayout;
import otasim.sim.fault.Cut;
import otasim.sim.result.SweepResult;
import otasim.sim.result.SweepRun;
import otasim.sim.text.Quoted;

/** A sweep as JUnit XML: a test case for each kind of cut that passed, and one for each listed failure. */
public final class JUnitReport {
    private static final String SUITE = "otasim.sweep";

    /** A boot loop has hundreds of cuts, and CI servers cut long names off. */
    private static final int MAX_NAMED_CUTS = 24;

    /** What XML 1.0 cannot hold even as a character reference, beyond the control characters. */
    private static final Pattern NOT_XML = Pattern.compile("[\\x{D800}-\\x{DFFF}\\x{FFFE}\\x{FFFF}]");

    private final XMLStreamWriter xml;

    private JUnitReport(XMLStreamWriter xml) {
        this.xml = xml;
    }

    public static byte[] of(SweepResult result) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(bytes, "UTF-8");
            xml.writeStartDocument("UTF-8", "1.0");
            new JUnitReport(xml).writeSuite(result);
            xml.writeEndDocument();
            xml.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException("XML in memory cannot fail", e);
        }
        return bytes.toByteArray();
    }

    private void writeSuite(SweepResult result) throws XMLStreamException {
        List<SweepResult.Kind> passed = result.kinds().stream()
                .filter(kind -> kind.tally().failed() == 0)
                .toList();
        String part = result.shard()
                .map(shard -> " in part " + shard.index() + " of " + shard.count())
                .orElse("");
        int failures = result.failures().size();
        xml.writeCharacters("\n");
        start(
                "testsuite",
                "name",
                SUITE,
                "tests",
                Integer.toString(passed.size() + failures),
                "failures",
                Integer.toString(failures),
                "errors",
                "0");
        for (SweepResult.Kind kind : passed) {
            writeCase(
                    kind.kind().label(),
                    kind.tally().runs() + " runs" + part + ", all " + result.passedWord(),
                    "system-out");
        }
        for (SweepResult.Listed failure : result.failures()) {
            SweepRun run = failure.run();
            String name = run.alone().map(id -> id + " alone, ").orElse("")
                    + run.cutClass().label() + ": "
                    + run.cuts().stream()
                            .limit(MAX_NAMED_CUTS)
                            .map(Cut::argument)
                            .collect(Collectors.joining(" "));
            writeCase(
                    name,
                    legal(failure.replay()) + explanationOf(run, result),
                    "failure",
                    "type",
                    run.verdict().outcome().label(),
                    "message",
                    run.verdict().reason());
        }
        xml.writeCharacters("\n  ");
        start("system-out");
        xml.writeCharacters(String.join(
                "\n",
                result.coverage().sentences().stream().map(JUnitReport::legal).toList()));
        xml.writeEndElement();
        xml.writeCharacters("\n");
        xml.writeEndElement();
        xml.writeCharacters("\n");
    }

    private static String explanationOf(SweepRun run, SweepResult result) {
        return result.causes().stream()
                .filter(cause -> cause.simplest().run().equals(run))
                .flatMap(cause -> cause.explanation().stream())
                .flatMap(explanation ->
                        TextLayout.lines(ExplanationReport.addTo(new Document(""), explanation)).stream())
                .map(line -> "\n" + line)
                .collect(Collectors.joining());
    }

    private void writeCase(String name, String text, String child, String... childAttributes)
            throws XMLStreamException {
        xml.writeCharacters("\n  ");
        start("testcase", "classname", SUITE, "name", name);
        start(child, childAttributes);
        xml.writeCharacters(text.lines().map(JUnitReport::legal).collect(Collectors.joining("\n")));
        xml.writeEndElement();
        xml.writeEndElement();
    }

    private void start(String element, String... namesAndValues) throws XMLStreamException {
        xml.writeStartElement(element);
        for (int i = 0; i < namesAndValues.length; i += 2) {
            xml.writeAttribute(namesAndValues[i], legal(namesAndValues[i + 1]));
        }
    }

    private static String legal(String text) {
        return NOT_XML.matcher(Quoted.visible(text))
                .replaceAll(found -> Quoted.codePoint(found.group().charAt(0)));
    }
}
