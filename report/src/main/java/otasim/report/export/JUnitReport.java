package otasim.report.export;

import java.io.ByteArrayOutputStream;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import otasim.sim.rig.Cut;
import otasim.sim.sweep.CutClass;
import otasim.sim.sweep.SweepResult;
import otasim.sim.sweep.SweepRun;
import otasim.sim.text.Quoted;

/** A sweep as JUnit XML: a test case for each kind of cut that passed, and one for each listed failure. */
public final class JUnitReport {
    private static final String SUITE = "otasim.sweep";

    private JUnitReport() {}

    public static byte[] of(SweepResult result, Function<SweepRun, String> replayCommand) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(bytes, "UTF-8");
            xml.writeStartDocument("UTF-8", "1.0");
            writeSuite(xml, result, replayCommand);
            xml.writeEndDocument();
            xml.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException("XML in memory cannot fail", e);
        }
        return bytes.toByteArray();
    }

    private static void writeSuite(XMLStreamWriter xml, SweepResult result, Function<SweepRun, String> replayCommand)
            throws XMLStreamException {
        Map<CutClass, SweepResult.Tally> passed = new EnumMap<>(CutClass.class);
        passed.putAll(result.tallies());
        passed.values().removeIf(tally -> tally.failed() > 0);
        xml.writeCharacters("\n");
        xml.writeStartElement("testsuite");
        xml.writeAttribute("name", SUITE);
        xml.writeAttribute(
                "tests", Integer.toString(passed.size() + result.failures().size()));
        xml.writeAttribute("failures", Integer.toString(result.failures().size()));
        xml.writeAttribute("errors", "0");
        for (Map.Entry<CutClass, SweepResult.Tally> entry : passed.entrySet()) {
            startCase(xml, entry.getKey().label());
            xml.writeStartElement("system-out");
            xml.writeCharacters(entry.getValue().runs() + " runs, all updated");
            xml.writeEndElement();
            xml.writeEndElement();
        }
        for (SweepRun failure : result.failures()) {
            startCase(
                    xml,
                    failure.alone().map(id -> id + " alone, ").orElse("")
                            + failure.cutClass().label() + ": "
                            + failure.cuts().stream().map(Cut::argument).collect(Collectors.joining(" ")));
            xml.writeStartElement("failure");
            xml.writeAttribute("type", failure.verdict().outcome().label());
            xml.writeAttribute("message", failure.verdict().detail());
            // File names may hold control characters, which XML cannot.
            xml.writeCharacters(Quoted.visible(replayCommand.apply(failure)));
            xml.writeEndElement();
            xml.writeEndElement();
        }
        xml.writeCharacters("\n");
        xml.writeEndElement();
        xml.writeCharacters("\n");
    }

    private static void startCase(XMLStreamWriter xml, String name) throws XMLStreamException {
        xml.writeCharacters("\n  ");
        xml.writeStartElement("testcase");
        xml.writeAttribute("classname", SUITE);
        xml.writeAttribute("name", name);
    }
}
