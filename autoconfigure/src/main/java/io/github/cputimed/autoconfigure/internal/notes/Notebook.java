package io.github.cputimed.autoconfigure.internal.notes;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** The skipped methods and the notes of one application. */
public final class Notebook {
    private static final int MAX_NOTES = 500;

    private final Set<Skipped> skipped = new LinkedHashSet<>();
    private final Map<String, String> notes = new LinkedHashMap<>();
    private final Set<String> settled = new HashSet<>();
    private final Queue<Runnable> searches = new ArrayDeque<>();

    /** Returns whether this is news. */
    public synchronized boolean skip(Skipped entry) {
        return skipped.add(entry);
    }

    public synchronized void unskip(Skipped entry) {
        skipped.remove(entry);
    }

    /** A subject keeps its first note. Returns whether this is it. */
    public synchronized boolean note(String subject, String text) {
        return notes.size() < MAX_NOTES && !settled.contains(subject) && notes.putIfAbsent(subject, text) == null;
    }

    /** Says that all is well with the subject, whatever another context finds. */
    public synchronized void settle(String subject) {
        settled.add(subject);
        notes.remove(subject);
    }

    public synchronized boolean isSettled(String subject) {
        return settled.contains(subject);
    }

    public synchronized List<Skipped> skipped() {
        return List.copyOf(skipped);
    }

    /** Puts off a search for notes until they are first read, which spares start-up. */
    public synchronized void later(Runnable search) {
        searches.add(search);
    }

    public synchronized List<Note> notes() {
        while (!searches.isEmpty()) {
            searches.remove().run();
        }
        return notes.entrySet().stream()
                .map(note -> new Note(note.getKey(), note.getValue()))
                .toList();
    }
}
