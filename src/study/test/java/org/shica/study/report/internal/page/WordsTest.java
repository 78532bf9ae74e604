package org.shica.study.report.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class WordsTest {
    @Test
    void dropsOnlyTheFolderAndEndingThatAllNamesShare() {
        assertThat(Words.shortNames(List.of("d/sub-01_bold.nii.gz", "d/sub-02_bold.nii.gz")))
                .containsExactly("sub-01", "sub-02");
        assertThat(Words.shortNames(List.of("d/ann/x.npy", "d/amy/x.npy"))).containsExactly("ann/x", "amy/x");
        assertThat(Words.shortNames(List.of("a.csv", "a.tsv"))).containsExactly("a.csv", "a.tsv");
        assertThat(Words.shortNames(List.of("dose 1.5", "dose 2.5"))).containsExactly("dose 1.5", "dose 2.5");
    }

    @Test
    void printsNumbers() {
        assertThat(Words.count(1_234_567, "pass")).isEqualTo("1,234,567 passes");
        assertThat(Words.brief(-0.00123456)).isEqualTo("−0.00123");
        assertThat(Words.percent(0.0342)).isEqualTo("3.4%");
        assertThat(Words.fixed(Double.NaN, 2)).isEqualTo("–");
    }

    @Test
    void cutsLongListsShort() {
        assertThat(Words.list(Words.indices(3))).isEqualTo("0, 1 and 2");
        assertThat(Words.list(Words.indices(500))).endsWith("8, 9 and 490 more");
    }
}
