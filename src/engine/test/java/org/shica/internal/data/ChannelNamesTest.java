package org.shica.internal.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.ViewInfo;
import org.shica.internal.reduction.shared.ChannelLayout;

class ChannelNamesTest {
    @ParameterizedTest
    @CsvSource({
        "EEG T3-REF, T7",
        "t4.., T8",
        "T5-LE, P7",
        "EEG T6-A1, P8",
        "Fc5., FC5",
        "Cz - Avg, CZ",
        "EEG_Fpz-M1M2, FPZ",
        "Fp1-F7, FP1-F7",
        "EEG T3-T5, T7-P7",
        "MEG 0111, MEG0111",
        "A1, A1",
        "Motor_M1, MOTOR_M1",
        "FT3, FT3"
    })
    void spellings(String name, String canonical) {
        assertThat(ChannelNames.canonical(name)).isEqualTo(canonical);
    }

    @Test
    void namesThatDifferStayDifferent() {
        assertThat(ChannelNames.canonical(List.of("EEG T3-REF", "T7", "T4", "Fp1-A1", "Fp1-A2", "x", "X")))
                .containsExactly("T3", "T7", "T8", "FP1-A1", "FP1-A2", "x", "X");
    }

    @Test
    void anElectrodeCommonToMostPairsIsTheReference() {
        assertThat(ChannelNames.canonical(List.of("Fz-CPz", "Cz-CPz", "T3-CPz", "T4-CPz", "Oz-CPz", "Fp1-F7")))
                .containsExactly("FZ", "CZ", "T7", "T8", "OZ", "FP1-F7");
    }

    @Test
    void subjectsAreTiedInAnySpellingAndOrder() {
        ViewInfo modern = ViewInfo.of("a", 3, 9).withChannelNames(List.of("Fp1", "T7", "P8"));
        ChannelLayout layout = ChannelLayout.ofAll(
                List.of(modern, modern.withChannelNames(List.of("EEG T6-REF", "EEG FP1-REF", "EEG T3-REF"))));
        assertThat(layout.isComplete()).isTrue();
        assertThat(layout.place(1, 0)).isEqualTo(layout.place(0, 2));
        ChannelLayout bipolar =
                ChannelLayout.ofAll(List.of(modern, modern.withChannelNames(List.of("Fp1-F7", "T3", "T6"))));
        assertThat(bipolar.isComplete()).isFalse();
        assertThat(bipolar.slots()).isEqualTo(2);
    }
}
