package org.shica.formats.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.text.NamedTable.Column;

class NamedTableTest {
    private static final Column SHIFT = Column.named("trans_x");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "trans_x\tb\n0.5\t1\n-12.345\t2\n",
                "TRANS_X\tB\r\n0,5\t1.5\r\n-12,345\t2.5\r\n",
                "Motion, run 1;\nExported: today;\n;\nTrans X;b\n0,5;1\n-12,345;2\n;\n",
                "\uFEFF\"trans_x\",\"b, c\"\n\"0,5\",1\n\"-12,345\",2\n",
                "trans_x\n0,5\n-12,345\n",
                "Trans X\n0.5\n-12.345\n",
                "trans_x b\n0.5 1\n-12.345 2\n",
                "\"trans_x\" \"b\"\n\"1\" 0.5 1\n\"2\" -12.345 2\n",
                "# trans_x,b\n0.5,1\n-12.345,2\n",
                "trans_x,b\n-,-\n0.5,1\n-12.345,2\n"
            })
    void aTableReadsTheSameHoweverItWasSaved(String text) throws IOException {
        for (NamedTable table : List.of(NamedTable.read(save(text), SHIFT), NamedTable.ofNumbers(save(text)))) {
            assertThat(table.numbers(table.indexOf(SHIFT))).containsExactly(0.5, -12.345);
        }
    }

    @Test
    void whatIsAmbiguousIsRefused() {
        assertThatThrownBy(() -> NamedTable.read(save("trans_x\tb\n950\t1\n1,234\t2\n"), SHIFT)
                        .numbers(0))
                .hasMessageContainingAll("line 3", "1,234", "thousands");
        assertThatThrownBy(() -> NamedTable.read(save("trans_x,b\n0,5,1\n"), SHIFT))
                .hasMessageContainingAll("line 2", "more cells");
        assertThatThrownBy(() -> NamedTable.read(save("trans_x,b\n1,2\ntrans_x,b\n3,4\n"), SHIFT))
                .hasMessageContainingAll("line 3", "repeated");
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, contrôle patient",
        "UTF-16, Jörg Jürg",
        "windows-1252, Jörg Jürg Märta Mörta René Renè",
        "windows-1251, больной здоров. пациент",
        "Shift_JIS, 患者 健常"
    })
    void namesKeepTheirLetters(String charset, String words) throws IOException {
        List<String> names = Arrays.asList((words + " ").repeat(8).strip().split(" ", -1));
        Path file = Files.write(folder.resolve("people.tsv"), ("group\n" + String.join("\n", names)).getBytes(charset));
        assertThat(NamedTable.read(file, Column.named("group")).words(0)).isEqualTo(names);
    }

    @Test
    void aSubjectSpeltInTwoWaysIsOne() throws IOException {
        Files.createFile(folder.resolve("a"));
        Files.createFile(folder.resolve("b"));
        ReadWarnings remarks = new ReadWarnings();
        assertThat(RunTable.read(save("Subject,File\nRen\u00e9,a\nrene\u0301,b\nNA,a\n"), folder, remarks))
                .containsOnlyKeys("Ren\u00e9", "NA");
        assertThat(remarks.notes()).singleElement().asString().contains("differ only in case");
    }

    @Test
    void namesAreWrittenAsTextAndNumbersAsNumbers() {
        Path file = folder.resolve("out.tsv");
        TableWriter.write(file, table -> {
            table.row("=1+1", "@a", " +b", "-1-2", "a - b");
            table.row(Arrays.asList(-1.5, "-2e-3", Double.NaN, null, 3));
        });
        assertThat(file).hasContent("'=1+1\t'@a\t' +b\t'-1-2\ta - b\n-1.5\t-2e-3\tn/a\tn/a\t3\n");
    }

    private Path save(String text) throws IOException {
        return Files.writeString(folder.resolve("table.txt"), text);
    }
}
