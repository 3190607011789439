package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.jayway.jsonpath.JsonPath;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.io.ClassPathResource;

class ReportDirectoryTest {
    /** The release at commit 19a0106 saved this file. Every later one must list and open it, as it is. */
    private static final String VERSION_1 = "cputimed-shop-20261229T164418043Z-stuck-ef19f01b";

    @TempDir
    Path folder;

    private ReportDirectory directory;
    private String report;
    private Instant at = Instant.parse("2027-01-01T00:00:00Z");

    @BeforeEach
    void read() throws IOException {
        directory = new ReportDirectory(folder, "shop", 3);
        report = new ClassPathResource("reports/" + VERSION_1 + ".html").getContentAsString(StandardCharsets.UTF_8);
    }

    private String save(String kind, String html) throws IOException {
        at = at.plusSeconds(1);
        String id = directory.newId(kind, at);
        directory.save(id, html);
        directory.prune();
        return id;
    }

    private List<Object> listed(String field) {
        return JsonPath.read(directory.json(), "incidents[*]." + field);
    }

    @Test
    void aReportOfVersion1IsListedAndOpensWhole() throws IOException {
        Files.writeString(folder.resolve(VERSION_1 + ".html"), report);

        assertThat(listed("id")).containsExactly(VERSION_1);
        assertThat(listed("at")).containsExactly("2026-12-29T16:44:18.043Z");
        assertThat(listed("text")).singleElement().asString().contains("has held a thread for");
        assertThat(listed("instance.application")).containsExactly("shop");
        assertThat(directory.open(VERSION_1)).isEqualTo(report);
    }

    @Test
    void aKindThatRecursPushesOutOnlyItsOwnAndOnlyTheOwnerCanReadThem() throws IOException {
        String deadlock = save("deadlock", report);
        for (int i = 0; i < 6; i++) {
            save("cpu", report);
        }

        assertThat(listed("kind")).containsExactly("cpu", "cpu", "deadlock");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve(deadlock + ".html"))))
                .isEqualTo("rw-------");
    }

    @Test
    void damagedAndLaterFilesAreListedAsSuchAndLeftAlone() throws IOException {
        List<String> odd = List.of(
                save("cpu", report.substring(0, report.length() - 500)),
                save("cpu", report.replace("\"findings\":[", "\"findings\":")),
                save("cpu", ""),
                save("cpu", report.replace("{\"format\":1,", "{\"format\":2,")));
        for (int i = 0; i < 5; i++) {
            save("cpu", report);
        }

        assertThat(listed("problem")).containsExactly("later version", "damaged", "damaged", "damaged");
        assertThat(listed("id")).hasSize(7).containsAll(odd);
        assertThat(odd)
                .allSatisfy(id -> assertThatThrownBy(() -> directory.open(id)).hasMessageContaining("This report is"));
    }

    @Test
    void aReportThatWouldOpenBlankIsDamagedAndOneThatAnEditorHasSavedIsNot() throws IOException {
        save("cpu", report.replace("'use strict'", "\0".repeat(12)));
        save("cpu", report.replace("'use strict'", "'use strikt'"));
        save("heap", report + "<!-- Scanned on its way by mail. -->\n".repeat(20));
        save("heap", "\ufeff" + report.replace("\n", "\r\n"));

        assertThat(JsonPath.<List<String>>read(directory.json(), "incidents[?(@.problem)].kind"))
                .containsExactly("cpu", "cpu");
        assertThat(listed("kind")).hasSize(4);
    }

    @Test
    void manyDamagedFilesHideNoWholeOneAndKeepNoneFromBeingDeleted() throws IOException {
        for (int i = 0; i < 1_500; i++) {
            Files.createFile(folder.resolve(directory.newId("cpu", at.plusSeconds(100 + i)) + ".html"));
        }
        for (int i = 0; i < 5; i++) {
            save("stuck", report);
        }

        assertThat(listed("kind")).hasSize(103).filteredOn("stuck"::equals).hasSize(3);
        assertThat(folder.toFile().list((any, name) -> name.contains("stuck"))).hasSize(3);
        assertThat(directory.json().get("note")).asString().startsWith("1400 older files");
    }

    /** Nothing but a failing disk keeps the owner of the machine from reading a file, so this one is missing. */
    @Test
    void aFileThatCouldNotBeReadIsNotTakenForDamaged() {
        SavedReport missing = SavedReport.read(folder.resolve("missing"), "id", "cpu", at);

        assertThat(missing.problem()).isEqualTo("unreadable");
        assertThat(missing.mayChange()).isTrue();
    }

    @Test
    void nothingButItsOwnWholeReportsIsListedServedOrDeleted() throws IOException {
        String ofAnother = VERSION_1.replace("shop", "shop-admin");
        Path abandoned = Files.writeString(folder.resolve(VERSION_1 + ".123.part"), "half");
        Files.setLastModifiedTime(abandoned, FileTime.from(Instant.now().minusSeconds(3_600)));
        List<Path> others = List.of(
                Files.writeString(folder.resolve("notes.html"), report),
                Files.writeString(folder.resolve(ofAnother + ".html"), report),
                Files.writeString(folder.resolve(VERSION_1 + ".456.part"), "being written"),
                Files.createSymbolicLink(folder.resolve(VERSION_1 + ".html"), folder.resolve("notes.html")));
        for (int i = 0; i < 5; i++) {
            save("runaway", report);
        }

        assertThat(listed("id")).hasSize(3);
        assertThat(others).allMatch(Files::exists);
        assertThat(abandoned).doesNotExist();
        assertThat(List.of(
                        "notes",
                        ofAnother,
                        VERSION_1,
                        "../" + folder.getFileName() + "/" + listed("id").get(0)))
                .allSatisfy(
                        id -> assertThatThrownBy(() -> directory.open(id)).hasMessage("No saved report has that id."));
    }

    @Test
    void anyTextComesBackAndNoneCanEndTheScript() throws IOException {
        String text = "</script><!-- \" \\ \n \u2028 é \ud83d\ude00";
        StringBuilder json = new StringBuilder();
        JsonText.write(Map.of("a", List.of(1.5e-9, true, Map.of()), "b", Map.of("text", text)), json);

        assertThat(json.toString()).doesNotContain("<");
        assertThat(JsonPath.<String>read(json.toString(), "b.text")).isEqualTo(text);
        assertThat(JsonText.read(new StringReader(json.toString()), Set.of("b")))
                .isEqualTo(Map.of("b", Map.of("text", text)));
    }
}
