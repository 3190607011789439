package io.github.cputimed.testing;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;

/** Makes each source file of the internal packages a slice, so that ArchUnit finds cycles between classes. */
public record Cycles() implements SliceAssignment {
    @Override
    public SliceIdentifier getIdentifierOf(JavaClass type) {
        String name = type.getName();
        if (!name.startsWith("io.github.cputimed") || !name.contains(".internal.")) {
            return SliceIdentifier.ignore();
        }
        return SliceIdentifier.of(name.replaceAll("\\$.*", ""));
    }

    @Override
    public String getDescription() {
        return "source files";
    }
}
