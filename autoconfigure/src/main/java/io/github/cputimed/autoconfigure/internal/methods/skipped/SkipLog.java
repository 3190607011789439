package io.github.cputimed.autoconfigure.internal.methods.skipped;

import io.github.cputimed.autoconfigure.internal.methods.selection.SelectedBy;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import io.github.cputimed.autoconfigure.internal.notes.Skipped;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.commons.logging.Log;

/** Lists what cannot be timed. What an annotation asked for gets a warning of its own, and the rest one line together. */
public final class SkipLog {
    private final Notebook notebook;
    private final Log log;
    private final Queue<Skipped> unsaid = new ConcurrentLinkedQueue<>();
    private final Set<Skipped> passedOver = ConcurrentHashMap.newKeySet();

    private final Set<Skipped> namedClasses = ConcurrentHashMap.newKeySet();

    public SkipLog(Notebook notebook, Log log) {
        this.notebook = notebook;
        this.log = log;
    }

    /** The warning waits for {@link #flush}, as the bean may yet get a proxy for another reason. */
    public void add(Skipped entry, SelectedBy asked) {
        if (notebook.skip(entry)) {
            (asked == SelectedBy.BY_ANNOTATION ? unsaid : passedOver).add(entry);
            if (asked == SelectedBy.BY_PATTERN && entry.method() == null) {
                namedClasses.add(entry);
            }
        }
    }

    public void remove(Skipped entry) {
        notebook.unskip(entry);
        unsaid.remove(entry);
        passedOver.remove(entry);
        namedClasses.remove(entry);
    }

    public void flush() {
        for (Skipped entry = unsaid.poll(); entry != null; entry = unsaid.poll()) {
            log.warn(entry.warning());
        }
    }

    public void summarise() {
        long classes =
                passedOver.stream().filter(entry -> entry.method() == null).count();
        String line = "CpuTimed passes over what a proxy cannot safely time (classes: " + classes + ", single methods: "
                + (passedOver.size() - classes) + "). The endpoint cputimed lists them, with the reasons.";
        if (!namedClasses.isEmpty()) {
            log.warn(line);
        } else if (!passedOver.isEmpty()) {
            log.info(line);
        }
    }
}
