package otasim.sim.profile;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;
import otasim.sim.yaml.Section;
import otasim.sim.yaml.Value;

/** The marks that follow values, as in {@code 141ms (paper)}, and the notes that they refer to. */
final class Citations {
    static final String MEASUREMENTS = "measurements";
    static final String SOURCES = "sources";
    static final String ASSUMPTIONS = "assumptions";

    private record Note(Provenance.Basis basis, String text) {}

    private final Map<String, Note> notesByMark =
            new LinkedHashMap<>(Map.of("assumption", new Note(Provenance.Basis.ASSUMPTION, "")));
    private final Map<String, Provenance> byKey = new HashMap<>();

    /**
     * Takes a file's notes and marks, and returns its bare settings. Give a base before the file that extends it: a
     * value then keeps the note that its own file meant, and loses it when overridden.
     */
    Section strip(Section file) {
        define(file, MEASUREMENTS, Provenance.Basis.MEASUREMENT);
        define(file, SOURCES, Provenance.Basis.SOURCE);
        define(file, ASSUMPTIONS, Provenance.Basis.ASSUMPTION);
        return file.without(MEASUREMENTS, SOURCES, ASSUMPTIONS).rewritten(value -> {
            Provenance provenance = provenanceOf(value);
            byKey.put(value.path(), provenance);
            return provenance.value();
        });
    }

    List<Provenance> of(Section settings) {
        return settings.leaves().stream()
                .map(value -> Objects.requireNonNull(byKey.get(value.path())))
                .toList();
    }

    private void define(Section file, String key, Provenance.Basis basis) {
        file.optional(key)
                .ifPresent(notes -> notes.entries()
                        .all()
                        .forEach((mark, text) -> notesByMark.put(
                                normal(mark),
                                new Note(basis, Quoted.visible(text.text().replace('\n', ' '))))));
    }

    private Provenance provenanceOf(Value value) {
        String text = value.text();
        int open = text.lastIndexOf('(');
        if (open < 1 || !text.endsWith(")")) {
            return new Provenance(
                    value.path(),
                    text,
                    Provenance.Basis.UNMARKED,
                    value.location().toString());
        }
        String mark = text.substring(open + 1, text.length() - 1);
        Note note = notesByMark.get(normal(mark));
        if (note == null) {
            throw value.mistake("the mark " + Quoted.of(mark) + " is not described under 'sources' or 'assumptions',"
                    + " so add it there or change it. " + Names.suggest(mark, notesByMark.keySet()));
        }
        return new Provenance(value.path(), text.substring(0, open).strip(), note.basis(), note.text());
    }

    private static String normal(String mark) {
        return Quoted.visible(Names.normal(mark).replace('_', '-'));
    }
}
